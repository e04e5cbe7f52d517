package dev.loupe.formats;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The text that ROS's calibrator saves: headings, each with rows of numbers. A stereo file has it all twice. */
@Part(name = "ros-ost", doc = "The ost.txt or .ini of ROS's camera_calibration.")
public final class OstCalibration extends CameraFormat {
    public OstCalibration() {
        super(file -> file.lines().stream().anyMatch(line -> words(line).equals("camera matrix")), "ost.txt");
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        List<TextFile.Line> lines = file.lines();
        List<Integer> starts = IntStream.range(0, lines.size())
                .filter(i -> lines.get(i).text().equalsIgnoreCase("[image]"))
                .boxed()
                .toList();
        for (int i = 0; i < starts.size(); i++) {
            List<TextFile.Line> own =
                    lines.subList(starts.get(i) + 1, i + 1 < starts.size() ? starts.get(i + 1) : lines.size());
            String name = own.stream()
                    .map(TextFile.Line::text)
                    .filter(text -> text.matches("\\[.*\\w]"))
                    .findFirst()
                    .orElse("[camera]")
                    .replaceAll(".*[/\\[]|]", "");
            cameras.add(name, () -> lens(file.name(), own));
        }
    }

    private static String words(TextFile.Line line) {
        return String.join(" ", line.fields()).toLowerCase(Locale.ROOT);
    }

    private static CalibrationBuilder lens(String file, List<TextFile.Line> lines) {
        double[] distortion = under(file, lines, "distortion", 4, 14);
        CalibrationBuilder lens = CalibrationBuilder.ofMatrix(
                        file, distortion.length == 4 ? "fisheye" : "pinhole", under(file, lines, "camera matrix", 9, 9))
                .size(under(file, lines, "width", 1, 1)[0], under(file, lines, "height", 1, 1)[0])
                .distortion(distortion);
        // The calibrator gives a pinhole five or more.
        return distortion.length == 4
                ? lens.notice(file
                        + ": four distortion coefficients are read as a fisheye's. If they are k1, k2, p1, p2, add a 0")
                : lens;
    }

    private static double[] under(String file, List<TextFile.Line> lines, String heading, int least, int most) {
        double[] numbers = lines.stream()
                .dropWhile(line -> !words(line).equals(heading))
                .skip(1)
                .takeWhile(TextFile.Line::isNumeric)
                .flatMapToDouble(line -> Arrays.stream(line.numbers()))
                .toArray();
        if (numbers.length < least || numbers.length > most) {
            throw new InputException(file + ": '" + heading + "' needs " + least + " numbers below it, and has "
                    + numbers.length + (numbers.length > most ? "; a decimal comma must be written as a point" : ""));
        }
        return numbers;
    }
}

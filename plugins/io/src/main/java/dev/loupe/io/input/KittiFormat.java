package dev.loupe.io.input;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A sequence of KITTI's odometry benchmark. */
@Part(name = "kitti", doc = "A KITTI odometry sequence: its folder, or one of its image_N folders, with times.txt.")
public final class KittiFormat implements InputFormat {
    private static final List<String> CAMERAS = List.of("image_0", "image_2", "image_1", "image_3");
    private static final int MAX_MEGABYTES = 64;

    public KittiFormat() {}

    @Override
    public Fit fit(Path input) {
        return imageFolder(input).isPresent() ? Fit.EXACT : Fit.NONE;
    }

    private static Optional<Path> imageFolder(Path input) {
        Path whole = input.toAbsolutePath().normalize();
        return Stream.concat(
                        Stream.of(whole).filter(path -> CAMERAS.stream().anyMatch(path::endsWith)),
                        CAMERAS.stream().map(input::resolve))
                .filter(Files::isDirectory)
                .findFirst();
    }

    @Override
    public FrameSource open(Path input, Settings settings) {
        Path folder = imageFolder(input).orElseThrow();
        List<Path> files = ImageFiles.in(folder);
        Path timesFile = folder.resolveSibling("times.txt");
        if (!Files.exists(timesFile)) {
            return new ImageSequence(folder, files, index -> index / settings.framesPerSecond());
        }
        double[] times = readTimes(timesFile);
        double[] timeOfFile = files.stream()
                .mapToDouble(file -> timeOf(file, times, timesFile))
                .toArray();
        return new ImageSequence(folder, files, index -> timeOfFile[index]);
    }

    private static double[] readTimes(Path file) {
        List<TextFile.Line> rows = TextFile.read(file, MAX_MEGABYTES).rows();
        double[] times = new double[rows.size()];
        for (int i = 0; i < times.length; i++) {
            double[] numbers = rows.get(i).numbers();
            if (numbers.length != 1) {
                throw rows.get(i)
                        .error("expected one time in seconds, with a decimal point, not '"
                                + rows.get(i).text() + "'");
            }
            times[i] = numbers[0];
            if (i > 0 && times[i] <= times[i - 1]) {
                throw rows.get(i).error("the time " + times[i] + " is not after the one before");
            }
        }
        return times;
    }

    /** An image's name is its row, so a missing image shifts no time. */
    private static double timeOf(Path image, double[] times, Path timesFile) {
        String number = image.getFileName().toString().replaceFirst("\\..*", "");
        if (!number.matches("\\d{1,9}") || Integer.parseInt(number) >= times.length) {
            throw new InputException(
                    timesFile + " has " + times.length + " times, and none for " + image.getFileName());
        }
        return times[Integer.parseInt(number)];
    }
}

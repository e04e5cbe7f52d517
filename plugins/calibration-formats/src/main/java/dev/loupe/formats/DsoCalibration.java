package dev.loupe.formats;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** DSO's camera.txt: the lens, then the size of its images. The lines after them say how DSO rectifies. */
@Part(name = "dso", doc = "DSO's camera.txt, with or without the model's name, in pixels or in shares of the image.")
public final class DsoCalibration extends CameraFormat {
    private static final Map<String, Integer> COUNTS =
            Map.of("pinhole", 5, "fov", 5, "radtan", 8, "equidistant", 8, "kannalabrandt", 8);

    public DsoCalibration() {
        super(ANY_TEXT, "camera.txt");
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        List<TextFile.Line> rows = file.rows();
        if (rows.size() < 2 || rows.get(1).fields().size() != 2 || !rows.get(1).isNumeric()) {
            return;
        }
        TextFile.Line first = rows.get(0);
        String model = first.fields().get(0).toLowerCase(Locale.ROOT);
        if (first.isNumeric() && first.fields().size() >= 5) {
            model = first.numbers().length == 8 ? "radtan" : "fov";
        } else if (COUNTS.containsKey(model)) {
            first = first.afterWord();
        } else {
            return;
        }
        double[] numbers = first.numbers(requireNonNull(COUNTS.get(model)), "a DSO camera of model " + model);
        cameras.add(lens(file.name(), model, numbers, rows.get(1).numbers(2, "the image's size")));
    }

    private static CalibrationBuilder lens(String where, String model, double[] n, double[] size) {
        // With no distortion, the field-of-view model is a pinhole.
        boolean fov = model.equals("fov") && n[4] != 0;
        String ours = model.matches("equidistant|kannalabrandt") ? "fisheye" : "pinhole";
        CalibrationBuilder lens = new CalibrationBuilder(where, fov ? "fov" : ours).size(size[0], size[1]);
        if (n[2] < 1 && n[3] < 1) {
            // Shares of the image are counted from the first pixel's corner.
            lens.focal(n[0] * size[0], n[1] * size[1], n[2] * size[0] - 0.5, n[3] * size[1] - 0.5);
        } else {
            lens.focal(n[0], n[1], n[2], n[3]);
        }
        if (n.length == 8) {
            return lens.distortion(Arrays.copyOfRange(n, 4, 8));
        }
        return fov ? lens.with("omega", n[4]) : lens;
    }
}

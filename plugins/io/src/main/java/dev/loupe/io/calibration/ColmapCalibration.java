package dev.loupe.io.calibration;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** COLMAP's list of cameras. */
@Part(name = "colmap", doc = "COLMAP's cameras.txt.")
public final class ColmapCalibration implements CalibrationFormat {
    /** COLMAP puts the first pixel's centre at 0.5. */
    private static final double CENTRE = 0.5;

    /** A model's name here, how many focal lengths it has, and how many numbers follow the principal point. */
    private record Model(String name, int focals, int extra) {}

    private static final Map<String, Model> MODELS = new TreeMap<>(Map.of(
            "SIMPLE_PINHOLE", new Model("pinhole", 1, 0),
            "PINHOLE", new Model("pinhole", 2, 0),
            "SIMPLE_RADIAL", new Model("pinhole", 1, 1),
            "RADIAL", new Model("pinhole", 1, 2),
            "OPENCV", new Model("pinhole", 2, 4),
            "FULL_OPENCV", new Model("pinhole", 2, 8),
            "SIMPLE_RADIAL_FISHEYE", new Model("fisheye", 1, 1),
            "RADIAL_FISHEYE", new Model("fisheye", 1, 2),
            "OPENCV_FISHEYE", new Model("fisheye", 2, 4),
            "FOV", new Model("fov", 2, 1)));

    public ColmapCalibration() {}

    @Override
    public Optional<Calibration> read(TextFile file) {
        List<TextFile.Line> rows = file.rows();
        if (rows.isEmpty() || !isCamera(rows.get(0))) {
            return Optional.empty();
        }
        CameraList cameras = new CameraList();
        for (TextFile.Line row : rows) {
            if (!isCamera(row)) {
                throw row.error("expected CAMERA_ID MODEL WIDTH HEIGHT and the model's numbers");
            }
            cameras.add(row.fields().get(0), lens(row).values());
        }
        return cameras.found(file, List.of());
    }

    private static boolean isCamera(TextFile.Line row) {
        List<String> fields = row.fields();
        return fields.size() > 2
                && fields.get(0).matches("\\d+")
                && fields.get(1).matches("[A-Z_]{3,}");
    }

    private static Lens lens(TextFile.Line row) {
        String name = row.fields().get(1);
        Model model = MODELS.get(name);
        if (model == null) {
            throw row.error(
                    "the model " + name + " is not supported; these are: " + String.join(", ", MODELS.keySet()));
        }
        int first = 4 + model.focals();
        double[] n = row.afterWord().afterWord().numbers(first + model.extra(), name + " with its width and height");
        Lens lens = new Lens(model.name())
                .size(n[0], n[1])
                .focal(n[2], n[first - 3], n[first - 2] - CENTRE, n[first - 1] - CENTRE);
        if (name.equals("FOV")) {
            return lens.omega(n[first]);
        }
        return model.extra() == 0
                ? lens
                : lens.distortion(Arrays.copyOfRange(n, first, first + Math.max(4, model.extra())));
    }

    @Override
    public List<String> usualNames() {
        return List.of("cameras.txt");
    }
}

package dev.loupe.io.calibration;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Basalt's calibration. Its early form has only double-sphere cameras, and no image size. */
@Part(name = "basalt", doc = "Basalt's calibration JSON.")
public final class BasaltCalibration implements CalibrationFormat {
    public BasaltCalibration() {}

    @Override
    public Optional<Calibration> read(TextFile file) {
        if (!file.text().contains("\"value0\"") || !Documents.looksLikeJson(file)) {
            return Optional.empty();
        }
        JsonNode root = Documents.json(file).path("value0");
        JsonNode list = root.has("intrinsics") ? root.path("intrinsics") : root.path("cam.intrinsics");
        CameraList cameras = new CameraList();
        for (int i = 0; list.has(i); i++) {
            String where = file.name() + ", cam" + i;
            Lens lens = lens(where, list.get(i));
            if (root.has("resolution")) {
                List<Double> size = Documents.numbers(
                        where, "resolution", root.path("resolution").path(i), 2);
                lens.size(size.get(0), size.get(1));
            }
            cameras.add("cam" + i, lens.values());
        }
        return cameras.found(file, List.of());
    }

    private static Lens lens(String where, JsonNode camera) {
        JsonNode keys = camera.has("intrinsics") ? camera.path("intrinsics") : camera;
        ToDoubleFunction<String> number = key -> Documents.number(where, key, keys.path(key));
        Function<String, double[]> numbers =
                names -> Stream.of(names.split(" ", -1)).mapToDouble(number).toArray();
        String type = camera.path("camera_type").asText("ds");
        Lens lens = switch (type) {
            case "ds", "ucm" ->
                new Lens("double-sphere")
                        .with("xi", type.equals("ds") ? number.applyAsDouble("xi") : 0)
                        .with("alpha", number.applyAsDouble("alpha"));
            case "kb4" -> new Lens("fisheye").distortion(numbers.apply("k1 k2 k3 k4"));
            case "pinhole" -> new Lens("pinhole");
            case "pinhole-radtan8" -> new Lens("pinhole").distortion(numbers.apply("k1 k2 p1 p2 k3 k4 k5 k6"));
            default ->
                throw new InputException(where + ": camera_type '" + type
                        + "' is not supported; calibrate as ds, ucm, kb4, pinhole or pinhole-radtan8");
        };
        double[] k = numbers.apply("fx fy cx cy");
        return lens.focal(k[0], k[1], k[2], k[3]);
    }
}

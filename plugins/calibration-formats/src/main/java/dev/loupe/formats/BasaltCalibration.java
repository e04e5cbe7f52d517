package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.Optional;

/** Basalt's calibration. Its early form has only double-sphere cameras, and no image size. */
@Part(name = "basalt", doc = "Basalt's calibration JSON.")
public final class BasaltCalibration implements CalibrationFormat {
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
            JsonNode camera = list.get(i);
            JsonNode size = root.has("resolution") ? root.path("resolution").path(i) : NullNode.getInstance();
            cameras.add("cam" + i, () -> sized(where, lens(where, camera), camera, size));
        }
        return cameras.found(file.name());
    }

    private static CalibrationBuilder sized(
            String where, CalibrationBuilder lens, JsonNode camera, JsonNode resolution) {
        if (!resolution.isNull()) {
            double[] size = Documents.array(where, "resolution", resolution, 2);
            lens.size(size[0], size[1]);
        }
        Keys keys = new Keys(where, "", camera.path("intrinsics"));
        return camera.path("camera_type").asText().equals("eucm")
                ? RadialFit.extendedUnified(where, lens, keys.required("alpha"), keys.required("beta"))
                : lens;
    }

    private static CalibrationBuilder lens(String where, JsonNode camera) {
        Keys keys = new Keys(where, "", camera.has("intrinsics") ? camera.path("intrinsics") : camera);
        String type = camera.path("camera_type").asText("ds");
        CalibrationBuilder lens = switch (type) {
            case "ds", "ucm" ->
                new CalibrationBuilder(where, "double-sphere")
                        .with("xi", type.equals("ds") ? keys.required("xi") : 0)
                        .with("alpha", keys.required("alpha"));
            case "kb4" -> new CalibrationBuilder(where, "fisheye").distortion(keys.allRequired("k1", "k2", "k3", "k4"));
            case "pinhole", "eucm" -> new CalibrationBuilder(where, "pinhole");
            case "pinhole-radtan8" ->
                new CalibrationBuilder(where, "pinhole")
                        .distortion(keys.allRequired("k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6"));
            default ->
                throw new InputException(where + ": camera_type '" + type
                        + "' is not supported; calibrate as ds, ucm, eucm, kb4, pinhole or pinhole-radtan8");
        };
        return keys.focal(lens, "fx", "fy", "cx", "cy");
    }
}

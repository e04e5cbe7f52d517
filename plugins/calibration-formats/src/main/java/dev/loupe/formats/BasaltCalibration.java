package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;

/** Basalt's calibration. Its early form has only double-sphere cameras, and no image size. */
@Part(name = "basalt", doc = "Basalt's calibration JSON.")
public final class BasaltCalibration extends CameraFormat {
    public BasaltCalibration() {
        super(jsonWith("value0"));
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        JsonNode root = Documents.json(file).path("value0");
        JsonNode list = root.has("intrinsics") ? root.path("intrinsics") : root.path("cam.intrinsics");
        for (int i = 0; list.has(i); i++) {
            String where = file.name() + ", cam" + i;
            JsonNode camera = list.get(i);
            JsonNode size = root.has("resolution") ? root.path("resolution").path(i) : NullNode.getInstance();
            cameras.add("cam" + i, () -> lens(where, camera, size));
        }
    }

    private static CalibrationBuilder lens(String where, JsonNode camera, JsonNode resolution) {
        Keys keys = new Keys(where, "", camera.has("intrinsics") ? camera.path("intrinsics") : camera);
        String type = camera.path("camera_type").asText("ds");
        CalibrationBuilder lens = switch (type) {
            case "ds", "ucm" ->
                keys.lens("double-sphere")
                        .with("xi", type.equals("ds") ? keys.required("xi") : 0)
                        .with("alpha", keys.required("alpha"));
            case "kb4" -> keys.lens("fisheye").distortion(keys.allRequired("k1", "k2", "k3", "k4"));
            case "pinhole", "eucm" -> keys.lens("pinhole");
            case "pinhole-radtan8" ->
                keys.lens("pinhole").distortion(keys.allRequired("k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6"));
            default ->
                throw keys.error("camera_type '" + type
                        + "' is not supported; calibrate as ds, ucm, eucm, kb4, pinhole or pinhole-radtan8");
        };
        keys.focal(lens, "fx", "fy", "cx", "cy");
        if (!resolution.isNull()) {
            double[] size = Documents.array(where, "resolution", resolution, 2);
            lens.size(size[0], size[1]);
        }
        return type.equals("eucm")
                ? RadialFit.extendedUnified(lens, keys.required("alpha"), keys.required("beta"))
                : lens;
    }
}

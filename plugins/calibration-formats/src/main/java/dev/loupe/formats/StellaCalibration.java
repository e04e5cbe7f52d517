package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.List;

@Part(name = "stella", doc = "stella_vslam's configuration, with a Camera section.")
final class StellaCalibration extends CameraFormat {
    StellaCalibration() {
        super(yamlWith("Camera"));
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        JsonNode yaml = Documents.yaml(file);
        JsonNode camera = yaml.path("Camera");
        boolean raw = addRawPair(file.name(), yaml.path("StereoRectifier"), camera, cameras);
        String model = camera.path("model").asText("(none)");
        Keys keys = new Keys(file.name(), "Camera.", camera);
        cameras.add(raw ? "rectified" : "Camera", () -> SettingsLens.read(model, keys));
        if (!yaml.findPath("mask_rectangles").isEmpty()) {
            cameras.notice(file.name() + ": its mask_rectangles are not applied; give an image with --mask");
        }
    }

    /** Whether the rectifier has raw lenses. They have the rectified camera's size. */
    static boolean addRawPair(String file, JsonNode rectifier, JsonNode camera, CameraList cameras) {
        if (!rectifier.has("K_left")) {
            return false;
        }
        cameras.notice(SettingsLens.rawNotice(file, "K_left"));
        String model = rectifier.path("model").asText("perspective");
        Keys size = new Keys(file, "Camera.", camera);
        for (String side : List.of("left", "right")) {
            if (rectifier.has("K_" + side)) {
                cameras.add(side, () -> {
                    if (!model.matches("perspective|fisheye")) {
                        throw size.error("the StereoRectifier's model " + model + " is not supported");
                    }
                    String ours = model.replace("perspective", "pinhole");
                    return SettingsLens.raw(file, ours, "%s_" + side, key -> rectifier.path(key + "_" + side), size);
                });
            }
        }
        return true;
    }
}

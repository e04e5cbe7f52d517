package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** stella_vslam's configuration. */
@Part(name = "stella", doc = "stella_vslam's configuration, with a Camera section.")
public final class StellaCalibration implements CalibrationFormat {
    private static final Pattern SECTION = Pattern.compile("(?m)^[\"']?Camera[\"']?\\h*:");

    @Override
    public Optional<Calibration> read(TextFile file) {
        if (!SECTION.matcher(file.text()).find()) {
            return Optional.empty();
        }
        JsonNode yaml = Documents.yaml(file);
        JsonNode camera = yaml.path("Camera");
        CameraList cameras = new CameraList();
        boolean raw = addRawPair(file.name(), yaml.path("StereoRectifier"), camera, cameras);
        cameras.add(
                raw ? "rectified" : "Camera",
                () -> SettingsLens.read(
                        file.name(), camera.path("model").asText("(none)"), new Keys(file.name(), "Camera.", camera)));
        if (!yaml.findPath("mask_rectangles").isEmpty()) {
            cameras.notice(file.name() + ": its mask_rectangles are not applied; give an image with --mask");
        }
        return cameras.found(file.name());
    }

    /** Whether the rectifier has raw lenses. They have the rectified camera's size. */
    static boolean addRawPair(String file, JsonNode rectifier, JsonNode camera, CameraList cameras) {
        if (!rectifier.has("K_left")) {
            return false;
        }
        cameras.notice(SettingsLens.rawNotice(file, "K_left"));
        String model = rectifier.path("model").asText("perspective");
        for (String side : List.of("left", "right")) {
            if (rectifier.has("K_" + side)) {
                cameras.add(side, () -> {
                    if (!model.matches("perspective|fisheye")) {
                        throw new InputException(file + ": the StereoRectifier's model " + model + " is not supported");
                    }
                    return SettingsLens.raw(
                            file,
                            model.replace("perspective", "pinhole"),
                            "%s_" + side,
                            key -> rectifier.path(key + "_" + side),
                            new Keys(file, "Camera.", camera));
                });
            }
        }
        return true;
    }
}

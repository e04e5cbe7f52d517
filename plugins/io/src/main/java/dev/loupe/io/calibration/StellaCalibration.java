package dev.loupe.io.calibration;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.Optional;
import java.util.regex.Pattern;

/** stella_vslam's configuration. */
@Part(name = "stella", doc = "stella_vslam's configuration, with a Camera section.")
public final class StellaCalibration implements CalibrationFormat {
    private static final Pattern SECTION = Pattern.compile("(?m)^[\"']?Camera[\"']?\\h*:");

    public StellaCalibration() {}

    @Override
    public Optional<Calibration> read(TextFile file) {
        if (!SECTION.matcher(file.text()).find()) {
            return Optional.empty();
        }
        JsonNode yaml = Documents.yaml(file);
        JsonNode camera = yaml.path("Camera");
        Lens lens = new SettingsLens(
                        file.name(),
                        "Camera.",
                        key -> Optional.ofNullable(camera.get(key))
                                .map(value -> Documents.number(file.name(), "Camera." + key, value)))
                .read(camera.path("model").asText("(none)"));
        return Optional.of(
                yaml.findPath("mask_rectangles").isEmpty()
                        ? lens.calibration(file)
                        : lens.calibration(
                                file,
                                file.name() + ": its mask_rectangles are not applied; give an image with --mask"));
    }
}

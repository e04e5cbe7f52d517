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

/** A camera of the EuRoC MAV datasets. */
@Part(name = "euroc", doc = "EuRoC's sensor.yaml.")
public final class EurocCalibration implements CalibrationFormat {
    private static final Pattern TOP_LEVEL_KEY = Pattern.compile("(?m)^[\"']?(sensor_type|intrinsics)[\"']?\\s*:");

    @Override
    public Optional<Calibration> read(TextFile file) {
        if (!TOP_LEVEL_KEY.matcher(file.text()).find()) {
            return Optional.empty();
        }
        JsonNode yaml = Documents.yaml(file);
        String sensor = yaml.path("sensor_type").asText("camera");
        if (!sensor.equals("camera") && !yaml.has("intrinsics")) {
            throw new InputException(
                    file.name() + ": its sensor_type is '" + sensor + "', so it is no camera's calibration");
        }
        return Optional.of(
                KalibrLens.read(file.name(), yaml, "distortion_coefficients").build());
    }

    @Override
    public List<String> usualNames() {
        return List.of("sensor.yaml", "cam0/sensor.yaml", "mav0/cam0/sensor.yaml");
    }
}

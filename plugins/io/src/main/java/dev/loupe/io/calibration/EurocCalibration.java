package dev.loupe.io.calibration;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A camera of the EuRoC MAV datasets. */
@Part(name = "euroc", doc = "EuRoC's sensor.yaml.")
public final class EurocCalibration implements CalibrationFormat {
    private static final Pattern TOP_LEVEL_KEY = Pattern.compile("(?m)^[\"']?(sensor_type|intrinsics)[\"']?\\s*:");

    public EurocCalibration() {}

    @Override
    public Optional<Calibration> read(TextFile file) {
        if (!TOP_LEVEL_KEY.matcher(file.text()).find()) {
            return Optional.empty();
        }
        return Optional.of(new Calibration(
                file.name(), KalibrLens.read(file.name(), Documents.yaml(file), "distortion_coefficients")));
    }

    @Override
    public List<String> usualNames() {
        return List.of("sensor.yaml", "cam0/sensor.yaml", "mav0/cam0/sensor.yaml");
    }
}

package dev.loupe.io.calibration;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** A camera of the EuRoC MAV datasets. */
@Part(name = "euroc", doc = "EuRoC's sensor.yaml, for a pinhole camera with radial-tangential distortion.")
public final class EurocCalibration implements CalibrationFormat {
    private static final Pattern TOP_LEVEL_KEY = Pattern.compile("(?m)^[\"']?(sensor_type|intrinsics)[\"']?\\s*:");

    public EurocCalibration() {}

    @Override
    public Optional<Calibration> read(TextFile file) {
        if (!TOP_LEVEL_KEY.matcher(file.text()).find()) {
            return Optional.empty();
        }
        JsonNode yaml = Documents.yaml(file);
        String model = yaml.path("camera_model").asText("") + " with "
                + yaml.path("distortion_model").asText("");
        if (!model.matches("pinhole with (radial-tangential|radtan)")) {
            throw new InputException(
                    file.name() + ": camera_model and distortion_model must be 'pinhole with radial-tangential', not '"
                            + model + "'");
        }
        List<Double> intrinsics = numbers(file, yaml, "intrinsics", 4);
        List<Double> resolution = numbers(file, yaml, "resolution", 2);
        Map<String, Object> values =
                Intrinsics.pinhole(intrinsics.get(0), intrinsics.get(1), intrinsics.get(2), intrinsics.get(3));
        values.put("width", resolution.get(0));
        values.put("height", resolution.get(1));
        values.put("distortion", numbers(file, yaml, "distortion_coefficients", 4));
        return Optional.of(new Calibration(file.name(), values));
    }

    private static List<Double> numbers(TextFile file, JsonNode yaml, String key, int count) {
        JsonNode list = yaml.path(key);
        List<Double> numbers =
                list.valueStream().map(item -> item.asDouble(Double.NaN)).toList();
        if (!list.isArray() || numbers.size() != count || !numbers.stream().allMatch(Double::isFinite)) {
            throw new InputException(
                    file.name() + ": " + key + " must be a list of " + count + " numbers, not '" + list + "'");
        }
        return numbers;
    }

    @Override
    public List<String> usualNames() {
        return List.of("sensor.yaml");
    }
}

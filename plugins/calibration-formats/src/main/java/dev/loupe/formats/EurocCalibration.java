package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;

/** A camera of the EuRoC MAV datasets. */
@Part(name = "euroc", doc = "EuRoC's sensor.yaml.")
public final class EurocCalibration extends CameraFormat {
    public EurocCalibration() {
        super(yamlWith("sensor_type|intrinsics"), "sensor.yaml", "cam0/sensor.yaml", "mav0/cam0/sensor.yaml");
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        JsonNode yaml = Documents.yaml(file);
        String sensor = yaml.path("sensor_type").asText("camera");
        if (!sensor.equals("camera") && !yaml.has("intrinsics")) {
            throw new InputException(
                    file.name() + ": its sensor_type is '" + sensor + "', so it is no camera's calibration");
        }
        cameras.add(KalibrCalibration.lens(file.name(), yaml, "distortion_coefficients"));
    }
}

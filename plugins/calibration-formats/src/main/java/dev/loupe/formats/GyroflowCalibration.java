package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.util.Arrays;
import java.util.List;

@Part(name = "gyroflow", doc = "Gyroflow's lens profile.")
final class GyroflowCalibration extends CameraFormat {
    GyroflowCalibration() {
        super(jsonWith("fisheye_params"));
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        JsonNode whole = Documents.json(file);
        // A project file holds its profile.
        JsonNode root = whole.has("calibration_data") ? whole.path("calibration_data") : whole;
        String name = file.name();
        refuseWarps(name, root);
        String model = root.path("distortion_model").asText("opencv_fisheye");
        if (!model.matches("opencv_(fisheye|standard)")) {
            throw new InputException(name + ": distortion_model '" + model
                    + "' is not supported; these are: opencv_fisheye, opencv_standard");
        }
        boolean fisheye = model.endsWith("fisheye");
        JsonNode numbers = root.path("fisheye_params");
        double[] k = Documents.array(name, "distortion_coeffs", numbers.path("distortion_coeffs"));
        if (fisheye && Arrays.stream(k).skip(4).anyMatch(value -> value != 0)) {
            throw new InputException(name + ": distortion_coeffs has " + k.length + " numbers, and a fisheye has 4");
        }
        Keys size = new Keys(name, "calib_dimension.", root.path("calib_dimension"));
        double[] matrix = Documents.array(name, "camera_matrix", Documents.entries(numbers.path("camera_matrix")), 9);
        cameras.add(CalibrationBuilder.ofMatrix(name, fisheye ? "fisheye" : "pinhole", matrix)
                .size(size.required("w"), size.required("h"))
                .distortion(fisheye ? Arrays.copyOf(k, 4) : k));
    }

    /** Gyroflow takes a factor of 0 for 1. */
    private static void refuseWarps(String file, JsonNode root) {
        for (String key : List.of(
                "digital_lens", "interpolations", "crop", "input_horizontal_stretch", "input_vertical_stretch")) {
            JsonNode value = root.path(key);
            boolean neutral = value.asDouble(-1) == 0
                    || value.asDouble(-1) == 1
                    || (value.isEmpty() && value.asText("").isEmpty());
            if (!neutral) {
                throw new InputException(
                        file + ": " + key
                                + " changes the lens in a way that is not supported; use a profile without it, or leave out the file to have the camera estimated");
            }
        }
    }
}

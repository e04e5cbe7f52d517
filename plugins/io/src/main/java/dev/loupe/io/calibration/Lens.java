package dev.loupe.io.calibration;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects one camera in the keys of Loupe's camera JSON. */
final class Lens {
    private final Map<String, Object> values = new LinkedHashMap<>();

    Lens(String model) {
        values.put("model", model);
    }

    /** From a row-major matrix of three rows whose first three columns are K. */
    static Lens ofMatrix(String where, String model, double[] matrix) {
        int columns = matrix.length / 3;
        int last = 2 * columns;
        if (matrix[columns] != 0 || matrix[last] != 0 || matrix[last + 1] != 0 || matrix[last + 2] != 1) {
            throw new InputException(where
                    + ": not a camera matrix, whose rows start 'fx 0 cx', '0 fy cy' and '0 0 1'; is it transposed?");
        }
        if (Math.abs(matrix[1]) > 1e-3 * Math.abs(matrix[0])) {
            throw new InputException(
                    where + ": the camera matrix has a skew of " + matrix[1] + ", which no camera model here has");
        }
        return new Lens(model).focal(matrix[0], matrix[columns + 1], matrix[2], matrix[columns + 2]);
    }

    Lens focal(double fx, double fy, double cx, double cy) {
        return with("fx", fx).with("fy", fy).with("cx", cx).with("cy", cy);
    }

    Lens size(double width, double height) {
        return with("width", width).with("height", height);
    }

    Lens distortion(double... coefficients) {
        values.put("distortion", Arrays.stream(coefficients).boxed().toList());
        return this;
    }

    /** With no bend, the field-of-view model is a pinhole. */
    Lens omega(double omega) {
        values.put("model", omega == 0 ? "pinhole" : "fov");
        return omega == 0 ? this : with("omega", omega);
    }

    Lens with(String key, double value) {
        values.put(key, value);
        return this;
    }

    Map<String, Object> values() {
        return values;
    }

    Calibration calibration(TextFile file, String... notices) {
        return new Calibration(file.name(), values, List.of(notices));
    }
}

package dev.loupe.io.calibration;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import java.util.LinkedHashMap;
import java.util.Map;

/** Pinhole calibrations from camera matrices. */
final class Intrinsics {
    private Intrinsics() {}

    static Map<String, Object> pinhole(double fx, double fy, double cx, double cy) {
        return new LinkedHashMap<>(Map.of("model", "pinhole", "fx", fx, "fy", fy, "cx", cx, "cy", cy));
    }

    /** From a row-major matrix of three rows whose first three columns are K. */
    static Calibration ofMatrix(TextFile file, double[] matrix) {
        int columns = matrix.length / 3;
        int last = 2 * columns;
        if (matrix[columns] != 0 || matrix[last] != 0 || matrix[last + 1] != 0 || matrix[last + 2] != 1) {
            throw new InputException(file.name()
                    + ": not a camera matrix, whose rows start 'fx 0 cx', '0 fy cy' and '0 0 1'; is it transposed?");
        }
        if (Math.abs(matrix[1]) > 1e-3 * Math.abs(matrix[0])) {
            throw new InputException(file.name() + ": the camera matrix has a skew of " + matrix[1]
                    + ", which no camera model here has");
        }
        return new Calibration(file.name(), pinhole(matrix[0], matrix[columns + 1], matrix[2], matrix[columns + 2]));
    }
}

package dev.loupe.io.calibration;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Collects one camera in the keys of Loupe's camera JSON. */
final class Lens {
    /** By so many pixels a lens may differ from the file's, with a notice. */
    private static final double TOLERATED = 1;

    private static final double UNNOTICED = 0.02;

    private final Map<String, Object> values = new LinkedHashMap<>();
    private final List<String> notices = new ArrayList<>();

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
        return new Lens(model)
                .focal(matrix[0], matrix[columns + 1], matrix[2], matrix[columns + 2])
                .skew(where, matrix[1]);
    }

    /** No model has a skew. One of a thousandth is let pass at any size, as it turns no ray by more than that. */
    Lens skew(String where, double skew) {
        double pixels = Math.abs(skew * number("cy") / number("fy"));
        return neglect(
                where,
                String.format(Locale.ROOT, "its skew of %.3g", skew),
                pixels,
                Math.abs(skew) <= 1e-3 * Math.abs(number("fx")));
    }

    /** Leaves out a term that moves the image by so many pixels: with a notice, or not at all if that is too many. */
    Lens neglect(String where, String term, double pixels) {
        return neglect(where, term, pixels, false);
    }

    private Lens neglect(String where, String term, double pixels, boolean harmless) {
        String effect = String.format(
                Locale.ROOT, "%s: leaving out %s moves the image by up to %.2f pixels", where, term, pixels);
        if (pixels > TOLERATED && !harmless) {
            throw new InputException(
                    effect
                            + ", and no camera model here has it; calibrate without it, or leave out the file to have the camera estimated");
        }
        return pixels > UNNOTICED ? notice(effect + ", so it is neglected") : this;
    }

    /** Some tools' k4 is a factor of the radius to the eighth, not OpenCV's k4. */
    Lens eighthPower(String where, double k4) {
        return neglect(where, "the radial term k4", Math.abs(k4) * Math.pow(reach(), 9) * number("fx"));
    }

    Lens notice(String notice) {
        notices.add(notice);
        return this;
    }

    List<String> notices() {
        return notices;
    }

    /** NaN if the key is not set. */
    double number(String key) {
        return values.get(key) instanceof Double number ? number : Double.NaN;
    }

    /** From the principal point to the farthest corner, in focal lengths. The size must be set. */
    double reach() {
        return Math.hypot(
                Math.max(number("cx"), number("width") - 1 - number("cx")) / number("fx"),
                Math.max(number("cy"), number("height") - 1 - number("cy")) / number("fy"));
    }

    /** OpenCV's list of up to 14, whose thin-prism and tilt terms must be 0. */
    Lens openCvDistortion(String where, double... coefficients) {
        if (Arrays.stream(coefficients).skip(8).anyMatch(value -> value != 0)) {
            throw new InputException(where + ": the distortion has " + coefficients.length
                    + " numbers. Thin-prism and tilt terms are not supported, and a decimal comma must be a point");
        }
        return distortion(Arrays.copyOf(coefficients, Math.min(8, coefficients.length)));
    }

    /** For a file whose first pixel has its centre at 0.5. */
    Lens fromCorner() {
        return with("cx", number("cx") - 0.5).with("cy", number("cy") - 0.5);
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

    /** With no distortion, the field-of-view model is a pinhole. */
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

    Calibration calibration(TextFile file, String... more) {
        return new Calibration(
                file.name(),
                values,
                Stream.concat(notices.stream(), Stream.of(more)).toList());
    }
}

package dev.loupe.toolkit.calibration;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Collects one camera in the keys of Loupe's camera JSON, from the numbers that calibration tools write. A term that no
 * camera model has is neglected with a notice if it is small, and refused with an {@link InputException} otherwise.
 */
public final class CalibrationBuilder {
    private static final double MAX_NEGLECTED_PIXELS = 1;
    private static final double MAX_UNREPORTED_PIXELS = 0.02;

    /** This share of the focal length turns no ray by more than a milliradian, so it passes at any image size. */
    private static final double MAX_HARMLESS_SKEW = 1e-3;

    private final String origin;
    private final Map<String, Object> values = new LinkedHashMap<>();
    private final List<String> notices = new ArrayList<>();

    /** {@code origin} stands for the camera in messages, and {@code model} is a camera model's name. */
    public CalibrationBuilder(String origin, String model) {
        this.origin = origin;
        values.put("model", model);
    }

    /** From a row-major matrix of three rows whose first three columns are K. */
    public static CalibrationBuilder ofMatrix(String origin, String model, double[] matrix) {
        int columns = matrix.length / 3;
        int last = 2 * columns;
        if (matrix[columns] != 0 || matrix[last] != 0 || matrix[last + 1] != 0 || matrix[last + 2] != 1) {
            throw new InputException(origin
                    + ": not a camera matrix, whose rows start 'fx 0 cx', '0 fy cy' and '0 0 1'; is it transposed?");
        }
        return new CalibrationBuilder(origin, model)
                .focal(matrix[0], matrix[columns + 1], matrix[2], matrix[columns + 2])
                .skew(matrix[1]);
    }

    /** Sets one option of the camera model. */
    public CalibrationBuilder with(String key, double value) {
        values.put(key, value);
        return this;
    }

    /** Sets an option that is a list. */
    public CalibrationBuilder with(String key, double[] list) {
        values.put(key, Arrays.stream(list).boxed().toList());
        return this;
    }

    /** The number under a key; NaN if it is not set. */
    public double number(String key) {
        return values.get(key) instanceof Double number ? number : Double.NaN;
    }

    /** The focal lengths and the principal point in pixels, with the first pixel's centre at (0, 0). */
    public CalibrationBuilder focal(double fx, double fy, double cx, double cy) {
        return with("fx", fx).with("fy", fy).with("cx", cx).with("cy", cy);
    }

    /** Moves a principal point that was given with the first pixel's centre at (0.5, 0.5). */
    public CalibrationBuilder fromCorner() {
        return with("cx", number("cx") - 0.5).with("cy", number("cy") - 0.5);
    }

    /** Of the images that were calibrated, in pixels. */
    public CalibrationBuilder size(double width, double height) {
        return with("width", width).with("height", height);
    }

    /** In OpenCV's order. Those after the eighth, its thin-prism and tilt terms, must be 0. */
    public CalibrationBuilder distortion(double... coefficients) {
        if (Arrays.stream(coefficients).skip(8).anyMatch(value -> value != 0)) {
            throw new InputException(origin + ": the distortion has " + coefficients.length
                    + " numbers. Thin-prism and tilt terms are not supported, and a decimal comma must be a point");
        }
        return with("distortion", Arrays.copyOf(coefficients, Math.min(8, coefficients.length)));
    }

    /** Narrows a calibration of the whole sensor to a region of it. */
    public CalibrationBuilder crop(double left, double top, double width, double height) {
        return with("cx", number("cx") - left).with("cy", number("cy") - top).size(width, height);
    }

    /** For images in which each pixel is a block of the calibrated ones. A factor below 1 counts as 1. */
    public CalibrationBuilder bin(double across, double down) {
        if (across <= 1 && down <= 1) {
            return this;
        }
        double x = Math.max(1, across);
        double y = Math.max(1, down);
        focal(number("fx") / x, number("fy") / y, (number("cx") + 0.5) / x - 0.5, (number("cy") + 0.5) / y - 0.5);
        return values.containsKey("width")
                ? size(Math.floor(number("width") / x), Math.floor(number("height") / y))
                : this;
    }

    /** Neglects K's skew, which no model has. The focal lengths must be set. */
    public CalibrationBuilder skew(double skew) {
        return neglect(
                String.format(Locale.ROOT, "its skew of %.3g", skew),
                Math.abs(skew * number("cy") / number("fy")),
                Math.abs(skew) <= MAX_HARMLESS_SKEW * Math.abs(number("fx")));
    }

    /** Leaves out a term that moves the image by up to {@code pixels}; more than one pixel is refused. */
    public CalibrationBuilder neglect(String term, double pixels) {
        return neglect(term, pixels, false);
    }

    private CalibrationBuilder neglect(String term, double pixels, boolean harmless) {
        String effect = String.format(
                Locale.ROOT, "%s: leaving out %s moves the image by up to %.2f pixels", origin, term, pixels);
        if (pixels > MAX_NEGLECTED_PIXELS && !harmless) {
            throw new InputException(effect + ", and no camera model here has it; calibrate without it,"
                    + " or leave out the file to have the camera estimated");
        }
        return pixels > MAX_UNREPORTED_PIXELS ? notice(effect + ", so it is neglected") : this;
    }

    /** Adds a doubt, in words for the user. */
    public CalibrationBuilder notice(String notice) {
        notices.add(notice);
        return this;
    }

    /** What has been collected so far. */
    public Calibration build() {
        return new Calibration(origin, values, notices);
    }
}

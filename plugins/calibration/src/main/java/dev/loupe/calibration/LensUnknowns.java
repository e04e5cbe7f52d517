package dev.loupe.calibration;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.math.Vec3;
import dev.loupe.toolkit.NormalEquations;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The unknowns of one lens, about some calibration: the logarithm of the change of its focal length, the shift of its
 * principal point in focal lengths, a rolling shutter's readout time as a share of a frame's, and, for a pinhole or a
 * fisheye, k1 and k2 themselves.
 */
record LensUnknowns(Calibration base) {
    static final int FOCAL = 0;
    static final int CX = 1;
    static final int CY = 2;
    static final int READOUT = 3;
    static final int K1 = 4;
    static final int K2 = 5;

    static final String PINHOLE = "pinhole";
    static final String FISHEYE = "fisheye";

    /** A long lens has its corner this near, in focal lengths. */
    private static final double MAX_LONG_LENS_REACH = 0.5;

    private static final int RADII = 32;

    boolean is(String model) {
        return model.equals(base.values().get("model"));
    }

    boolean hasDistortion() {
        return is(PINHOLE) || is(FISHEYE);
    }

    private List<Double> distortion() {
        return base.values().get("distortion") instanceof List<?> given && !given.isEmpty()
                ? given.stream().map(k -> ((Number) k).doubleValue()).toList()
                : Collections.nCopies(4, 0.0);
    }

    /** Those of the base. */
    double[] values() {
        return hasDistortion()
                ? new double[] {0, 0, 0, 0, distortion().get(0), distortion().get(1)}
                : new double[K1];
    }

    Calibration at(double[] values) {
        Calibration lens = zoomed(base, Math.exp(values[FOCAL]))
                .with("cx", base.number("cx") + values[CX] * base.number("fx"))
                .with("cy", base.number("cy") + values[CY] * base.number("fy"));
        if (!hasDistortion()) {
            return lens;
        }
        List<Double> distortion = new ArrayList<>(distortion());
        distortion.set(0, values[K1]);
        distortion.set(1, values[K2]);
        return lens.with("distortion", distortion);
    }

    static Calibration zoomed(Calibration lens, double factor) {
        return lens.with("fx", factor * lens.number("fx")).with("fy", factor * lens.number("fy"));
    }

    /** From the principal point to the image's corner, in focal lengths. */
    double reach() {
        return Math.hypot(base.number("width") / base.number("fx"), base.number("height") / base.number("fy")) / 2;
    }

    boolean isLong() {
        return reach() <= MAX_LONG_LENS_REACH;
    }

    /** A fisheye for a pinhole, or the reverse, with k1 and k2 fitted to {@code camera}, the base's model. */
    Calibration otherModel(CameraModel camera) {
        NormalEquations equations = new NormalEquations(2);
        for (int i = 1; i <= RADII; i++) {
            double radius = reach() * i / RADII;
            double angle = camera.unproject(base.number("cx") + radius * base.number("fx"), base.number("cy"))
                    .angleTo(new Vec3(0, 0, 1));
            double ideal = is(PINHOLE) ? angle : Math.tan(angle);
            if (ideal > 0 && ideal < 2) {
                equations.addRow(new double[] {Math.pow(ideal, 3), Math.pow(ideal, 5)}, 0, ideal - radius, 1);
            }
        }
        double[] k = equations.solve(0).orElse(new double[2]);
        return base.with("model", is(PINHOLE) ? FISHEYE : PINHOLE).with("distortion", List.of(k[0], k[1], 0.0, 0.0));
    }
}

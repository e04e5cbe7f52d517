package dev.loupe.cameras;

import dev.loupe.api.math.Vec3;
import java.util.Arrays;
import java.util.List;

/** OpenCV's lens distortion, on the plane z = 1. */
final class RadialTangential {

    private final double[] k = new double[8];
    private final boolean absent;
    private final double maxSquaredRadius;

    /** From k1, k2, p1, p2, k3, k4, k5, k6, or the first few of them. */
    RadialTangential(List<Double> coefficients) {
        Arrays.setAll(k, i -> i < coefficients.size() ? coefficients.get(i) : 0);
        absent = Arrays.stream(k).allMatch(value -> value == 0);
        double radius = 0.01;
        while (radius < 1000 && 1.01 * gain(1.01 * 1.01 * radius * radius) > gain(radius * radius)) {
            radius *= 1.01;
        }
        maxSquaredRadius = radius * radius;
    }

    static void requireCount(List<Double> coefficients) {
        if (!List.of(0, 4, 5, 8).contains(coefficients.size())) {
            throw new IllegalArgumentException("distortion has 0, 4, 5 or 8 coefficients, not " + coefficients.size());
        }
    }

    private double gain(double r2) {
        return (1 + r2 * (k[0] + r2 * (k[1] + r2 * k[4]))) / (1 + r2 * (k[5] + r2 * (k[6] + r2 * k[7])));
    }

    /** Whether a point lies before the radius at which the polynomial folds back into the image. */
    private boolean covers(double x, double y) {
        return x * x + y * y < maxSquaredRadius;
    }

    /** Not finite beyond the fold. */
    Vec3 distort(double x, double y) {
        return covers(x, y) ? warp(x, y) : Vec3.NONE;
    }

    private Vec3 warp(double x, double y) {
        double r2 = x * x + y * y;
        double gain = gain(r2);
        return new Vec3(
                x * gain + 2 * k[2] * x * y + k[3] * (r2 + 2 * x * x),
                y * gain + k[2] * (r2 + 2 * y * y) + 2 * k[3] * x * y,
                1);
    }

    /** The inverse; not finite where there is none. */
    Vec3 undistort(double seenX, double seenY) {
        if (absent) {
            return new Vec3(seenX, seenY, 1);
        }
        PlaneWarp warp = this::warp;
        Vec3 ideal = warp.invert(seenX, seenY, seenX, seenY);
        return covers(ideal.x(), ideal.y()) ? ideal : Vec3.NONE;
    }
}

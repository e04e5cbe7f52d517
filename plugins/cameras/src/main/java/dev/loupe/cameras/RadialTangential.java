package dev.loupe.cameras;

import dev.loupe.api.math.Vec3;
import java.util.Arrays;
import java.util.List;

/** OpenCV's lens distortion, on the plane z = 1. */
final class RadialTangential {

    private static final int MAX_STEPS = 30;
    private static final double TOLERANCE = 1e-11;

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
        return (1 + r2 * (k[0] + r2 * (k[1] + r2 * k[4]))) / denominator(r2);
    }

    private double denominator(double r2) {
        return 1 + r2 * (k[5] + r2 * (k[6] + r2 * k[7]));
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

    /** The inverse, by Newton's method; not finite where there is none. */
    Vec3 undistort(double seenX, double seenY) {
        if (absent) {
            return new Vec3(seenX, seenY, 1);
        }
        double x = seenX;
        double y = seenY;
        for (int step = 0; step < MAX_STEPS; step++) {
            Vec3 at = warp(x, y);
            double errorX = seenX - at.x();
            double errorY = seenY - at.y();
            if (Math.abs(errorX) + Math.abs(errorY) < TOLERANCE) {
                return covers(x, y) ? new Vec3(x, y, 1) : Vec3.NONE;
            }
            Vec3 slopes = jacobian(x, y);
            double scale = 1 / (slopes.x() * slopes.z() - slopes.y() * slopes.y());
            x += scale * (slopes.z() * errorX - slopes.y() * errorY);
            y += scale * (slopes.x() * errorY - slopes.y() * errorX);
        }
        return Vec3.NONE;
    }

    /** It is symmetric, so these are its entries xx, xy and yy. */
    Vec3 jacobian(double x, double y) {
        double r2 = x * x + y * y;
        double gain = gain(r2);
        double slope = 2
                * (k[0] + r2 * (2 * k[1] + 3 * r2 * k[4]) - gain * (k[5] + r2 * (2 * k[6] + 3 * r2 * k[7])))
                / denominator(r2);
        return new Vec3(
                gain + slope * x * x + 2 * k[2] * y + 6 * k[3] * x,
                slope * x * y + 2 * (k[2] * x + k[3] * y),
                gain + slope * y * y + 6 * k[2] * y + 2 * k[3] * x);
    }
}

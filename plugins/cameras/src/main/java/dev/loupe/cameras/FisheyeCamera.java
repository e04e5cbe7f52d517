package dev.loupe.cameras;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import java.util.Arrays;
import java.util.List;

/** The lens of Kannala and Brandt: the radius is an odd polynomial in the angle from the axis. */
@Part(
        name = "fisheye",
        doc = "A Kannala-Brandt lens, as OpenCV's fisheye and Kalibr's equidistant; it may see beyond 180 degrees.")
final class FisheyeCamera extends FocalCamera {
    private static final double ANGLE_STEP = 1e-3;

    record Options(
            Intrinsics intrinsics,
            @Option(value = "[]", doc = "k1, k2, k3, k4.") List<Double> distortion) {
        Options {
            if (!distortion.isEmpty() && distortion.size() != 4) {
                throw new IllegalArgumentException("distortion has 0 or 4 coefficients, not " + distortion.size());
            }
        }
    }

    private final double[] k = new double[4];

    /** Beyond it the polynomial folds back into the image. */
    private final double widestAngle;

    FisheyeCamera(Options options) {
        super(options.intrinsics());
        List<Double> given = options.distortion();
        Arrays.setAll(k, i -> given.isEmpty() ? 0 : given.get(i));
        double angle = 0;
        while (angle + ANGLE_STEP < Math.PI && slope(angle + ANGLE_STEP) > 0) {
            angle += ANGLE_STEP;
        }
        widestAngle = angle;
    }

    private double radius(double angle) {
        double a2 = angle * angle;
        return angle * (1 + a2 * (k[0] + a2 * (k[1] + a2 * (k[2] + a2 * k[3]))));
    }

    private double slope(double angle) {
        double a2 = angle * angle;
        return 1 + a2 * (3 * k[0] + a2 * (5 * k[1] + a2 * (7 * k[2] + a2 * 9 * k[3])));
    }

    @Override
    Vec3 flatten(Vec3 point) {
        double across = Math.sqrt(point.x() * point.x() + point.y() * point.y());
        double angle = Math.atan2(across, point.z());
        return angle <= widestAngle ? point.times(across == 0 ? 0 : radius(angle) / across) : Vec3.NONE;
    }

    @Override
    Vec3 lift(double x, double y) {
        double radius = Math.sqrt(x * x + y * y);
        if (!(radius <= radius(widestAngle))) {
            return Vec3.NONE;
        }
        double angle = angleAt(radius);
        double gain = radius == 0 ? 0 : Math.sin(angle) / radius;
        return new Vec3(gain * x, gain * y, Math.cos(angle));
    }

    /** Newton's method, kept inside a shrinking bracket because the polynomial flattens near its fold. */
    private double angleAt(double radius) {
        double low = 0;
        double high = widestAngle;
        double angle = Math.min(radius, high);
        for (int step = 0; step < 60; step++) {
            double error = radius(angle) - radius;
            if (Math.abs(error) < 1e-13) {
                break;
            }
            low = error < 0 ? angle : low;
            high = error < 0 ? high : angle;
            double next = angle - error / slope(angle);
            angle = next > low && next < high ? next : (low + high) / 2;
        }
        return angle;
    }
}

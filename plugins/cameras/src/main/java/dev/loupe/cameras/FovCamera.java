package dev.loupe.cameras;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;

/** The lens of Devernay and Faugeras: the radius is the arctangent of a multiple of the pinhole's. */
@Part(name = "fov", doc = "The one-parameter field-of-view lens of DSO, PTAM and COLMAP.")
final class FovCamera extends FocalCamera {
    record Options(
            Intrinsics intrinsics,

            @Option(min = 1e-9, max = 3.1, doc = "The ideal fisheye's field of view, in radians.")
            double omega) {}

    private final double omega;
    private final double spread;

    FovCamera(Options options) {
        super(options.intrinsics());
        omega = options.omega();
        spread = 2 * Math.tan(omega / 2);
    }

    @Override
    Vec3 flatten(Vec3 point) {
        double across = Math.hypot(point.x(), point.y());
        if (across == 0) {
            return point.z() > 0 ? Vec3.ZERO : Vec3.NONE;
        }
        return point.times(Math.atan2(spread * across, point.z()) / omega / across);
    }

    @Override
    Vec3 lift(double x, double y) {
        double radius = Math.hypot(x, y);
        double gain = radius == 0 ? 0 : Math.sin(omega * radius) / spread / radius;
        return omega * radius < Math.PI ? new Vec3(gain * x, gain * y, Math.cos(omega * radius)).unit() : Vec3.NONE;
    }
}

package dev.loupe.cameras;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import java.util.List;

@Part(name = "pinhole", doc = "A perspective camera, with OpenCV's radial and tangential distortion.")
final class PinholeCamera extends FocalCamera {
    record Options(
            Intrinsics intrinsics,

            @Option(value = "[]", doc = "k1, k2, p1, p2, then optionally k3, then k4, k5, k6.")
            List<Double> distortion) {
        Options {
            RadialTangential.requireCount(distortion);
        }
    }

    private final RadialTangential lens;

    PinholeCamera(Options options) {
        super(options.intrinsics());
        lens = new RadialTangential(options.distortion());
    }

    @Override
    Vec3 flatten(Vec3 point) {
        return point.z() > 0 ? lens.distort(point.x() / point.z(), point.y() / point.z()) : Vec3.NONE;
    }

    @Override
    Vec3 lift(double x, double y) {
        return lens.undistort(x, y).unit();
    }
}

package dev.loupe.cameras;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import java.util.List;

/** The unified model of Geyer and Daniilidis, with Mei's distortion. */
@Part(
        name = "unified",
        doc = "The unified model for mirrors and fisheyes, as Kalibr's omni, with radial and tangential distortion.")
final class UnifiedCamera extends FocalCamera {
    record Options(
            Intrinsics intrinsics,

            @Option(min = 0, max = 100, doc = "How far the viewpoint lies behind the unit sphere's centre.")
            double xi,

            @Option(value = "[]", doc = "As a pinhole camera's.")
            List<Double> distortion) {
        Options {
            RadialTangential.requireCount(distortion);
        }
    }

    private final OffsetSphere sphere;
    private final RadialTangential lens;

    UnifiedCamera(Options options) {
        super(options.intrinsics());
        sphere = new OffsetSphere(options.xi());
        lens = new RadialTangential(options.distortion());
    }

    @Override
    Vec3 flatten(Vec3 point) {
        Vec3 ideal = sphere.flatten(point);
        return lens.distort(ideal.x(), ideal.y());
    }

    @Override
    Vec3 lift(double x, double y) {
        return sphere.lift(lens.undistort(x, y));
    }
}

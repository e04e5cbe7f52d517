package dev.loupe.cameras;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import jakarta.inject.Inject;
import java.util.List;

/** The unified model of Geyer and Daniilidis, with Mei's distortion. */
@Part(
        name = "unified",
        doc = "The unified model for mirrors and fisheyes, as Kalibr's omni, with radial and tangential distortion.")
final class UnifiedCamera extends FocalCamera {
    record Options(
            @Option(min = 1, doc = "The image's width in pixels.")
            int width,

            @Option(min = 1, doc = "The image's height in pixels.")
            int height,

            @Option(min = 1, doc = "The horizontal focal length in pixels.")
            double fx,

            @Option(min = 1, doc = "The vertical focal length in pixels.")
            double fy,

            @Option(doc = "The principal point's x; the first pixel's centre is 0.")
            double cx,

            @Option(doc = "The principal point's y.") double cy,

            @Option(min = 0, max = 100, doc = "How far the viewpoint lies behind the unit sphere's centre.")
            double xi,

            @Option(value = "[]", doc = "As a pinhole camera's.")
            List<Double> distortion)
            implements Intrinsics {
        Options {
            RadialTangential.requireCount(distortion);
            Intrinsics.requireInside(cx, cy, width, height);
        }
    }

    private final OffsetSphere sphere;
    private final RadialTangential lens;

    @Inject
    UnifiedCamera(Options options) {
        super(options);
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

package dev.loupe.cameras;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;

/** The model of Usenko, Demmel and Cremers: two unified steps in a row. */
@Part(name = "double-sphere", doc = "The double sphere model for fisheyes, as in Basalt and Kalibr.")
final class DoubleSphereCamera extends FocalCamera {
    record Options(
            Intrinsics intrinsics,

            @Option(min = -0.999, max = 1, doc = "The distance between the two spheres.")
            double xi,

            @Option(min = 0, max = 0.999, doc = "The viewpoint lies alpha / (1 - alpha) behind the second.")
            double alpha) {}

    private final OffsetSphere first;
    private final OffsetSphere second;
    private final double gain;

    DoubleSphereCamera(Options options) {
        super(options.intrinsics());
        gain = 1 / (1 - options.alpha());
        first = new OffsetSphere(options.xi());
        second = new OffsetSphere(options.alpha() * gain);
    }

    @Override
    Vec3 flatten(Vec3 point) {
        return second.flatten(first.ray(point)).times(gain);
    }

    @Override
    Vec3 lift(double x, double y) {
        return first.lift(second.lift(new Vec3(x, y, gain)));
    }
}

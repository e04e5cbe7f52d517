package dev.loupe.cameras;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;

/** A full panorama. Its left and right edges are neighbours as bearings, so matches cross the seam. */
@Part(name = "equirectangular", doc = "A full 360 by 180 degree panorama, looking ahead in its middle.")
final class EquirectangularCamera extends SizedCamera {
    record Options(
            @Option(min = 1, doc = "The image's width in pixels.")
            int width,

            @Option(min = 1, doc = "The image's height in pixels.")
            int height) {}

    EquirectangularCamera(Options options) {
        super(options.width(), options.height());
    }

    @Override
    public Vec3 unproject(double x, double y) {
        double heading = 2 * Math.PI * ((x + 0.5) / width() - 0.5);
        double dip = Math.PI * ((y + 0.5) / height() - 0.5);
        return new Vec3(Math.cos(dip) * Math.sin(heading), Math.sin(dip), Math.cos(dip) * Math.cos(heading));
    }

    @Override
    public boolean project(Vec3 point, double[] pixel) {
        double heading = Math.atan2(point.x(), point.z());
        double dip = Math.atan2(point.y(), Math.sqrt(point.x() * point.x() + point.z() * point.z()));
        return place(width() * (heading / (2 * Math.PI) + 0.5) - 0.5, height() * (dip / Math.PI + 0.5) - 0.5, pixel);
    }

    /** The same everywhere: the stretching near the poles adds no detail. */
    @Override
    public double pixelAngle(double x, double y) {
        return Math.max(2 * Math.PI / width(), Math.PI / height());
    }
}

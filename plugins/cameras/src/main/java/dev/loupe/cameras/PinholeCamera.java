package dev.loupe.cameras;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import jakarta.inject.Inject;
import java.util.List;

/** A perspective camera. */
@Part(name = "pinhole", doc = "A perspective camera, with OpenCV's radial and tangential distortion.")
final class PinholeCamera implements CameraModel {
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

            @Option(value = "[]", doc = "k1, k2, p1, p2, then optionally k3, then k4, k5, k6.")
            List<Double> distortion) {
        Options {
            if (!List.of(0, 4, 5, 8).contains(distortion.size())) {
                throw new IllegalArgumentException(
                        "distortion has 0, 4, 5 or 8 coefficients, not " + distortion.size());
            }
            if (cx < 0 || cx > width || cy < 0 || cy > height) {
                throw new IllegalArgumentException("the principal point (" + cx + ", " + cy + ") lies outside the "
                        + width + "x" + height + " image: is this the calibration of these frames?");
            }
        }
    }

    private final Options options;
    private final RadialTangential lens;

    @Inject
    PinholeCamera(Options options) {
        this.options = options;
        this.lens = new RadialTangential(options.distortion());
    }

    @Override
    public int width() {
        return options.width();
    }

    @Override
    public int height() {
        return options.height();
    }

    @Override
    public Vec3 unproject(double x, double y) {
        return lens.undistort((x - options.cx()) / options.fx(), (y - options.cy()) / options.fy())
                .unit();
    }

    @Override
    public boolean project(Vec3 point, double[] pixel) {
        double x = point.x() / point.z();
        double y = point.y() / point.z();
        if (!(point.z() > 0 && lens.covers(x, y))) {
            return false;
        }
        Vec3 seen = lens.distort(x, y);
        pixel[0] = options.fx() * seen.x() + options.cx();
        pixel[1] = options.fy() * seen.y() + options.cy();
        return pixel[0] >= -0.5 && pixel[0] <= width() - 0.5 && pixel[1] >= -0.5 && pixel[1] <= height() - 0.5;
    }
}

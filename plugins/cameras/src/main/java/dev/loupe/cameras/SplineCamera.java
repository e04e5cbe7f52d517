package dev.loupe.cameras;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import java.util.Arrays;
import java.util.List;

/** A lens given as two surfaces over the image, which no polynomial model fits as closely. */
@Part(
        name = "spline",
        doc = "Each pixel's x/z and y/z as bicubic B-splines over the image, as in a Ladybug's calibration.")
final class SplineCamera extends SizedCamera {
    record Options(
            @Option(min = 1, doc = "The image's width in pixels.")
            int width,

            @Option(min = 1, doc = "The image's height in pixels.")
            int height,

            @Option(doc = "The knots of x/z from the left edge, 0, to the right edge, 1.")
            List<Double> xKnotsAcross,

            @Option(doc = "Its knots from the top edge to the bottom edge.")
            List<Double> xKnotsDown,

            @Option(doc = "Its coefficients, column by column.")
            List<Double> xCoefficients,

            @Option(doc = "The knots of y/z from left to right.")
            List<Double> yKnotsAcross,

            @Option(doc = "Its knots from top to bottom.") List<Double> yKnotsDown,

            @Option(doc = "Its coefficients, column by column.")
            List<Double> yCoefficients) {
        Options {
            SplineSurface.check(xKnotsAcross, xKnotsDown, xCoefficients);
            SplineSurface.check(yKnotsAcross, yKnotsDown, yCoefficients);
        }
    }

    private static final int GUESSES = 6;

    private final PlaneWarp planeOfImage;
    private final Vec3[] guessBearings = new Vec3[GUESSES * GUESSES];

    SplineCamera(Options options) {
        super(options.width(), options.height());
        SplineSurface x = new SplineSurface(options.xKnotsAcross(), options.xKnotsDown(), options.xCoefficients());
        SplineSurface y = new SplineSurface(options.yKnotsAcross(), options.yKnotsDown(), options.yCoefficients());
        planeOfImage = (u, v) -> new Vec3(x.at(u, v), y.at(u, v), 1);
        Arrays.setAll(
                guessBearings,
                i -> planeOfImage.apply(guess(i % GUESSES), guess(i / GUESSES)).unit());
    }

    private static double guess(int index) {
        return index / (GUESSES - 1.0);
    }

    @Override
    public Vec3 unproject(double x, double y) {
        return planeOfImage.apply((x + 0.5) / width(), (y + 0.5) / height()).unit();
    }

    @Override
    public boolean project(Vec3 point, double[] pixel) {
        if (!(point.z() > 0)) {
            return false;
        }
        int nearest = 0;
        for (int i = 1; i < guessBearings.length; i++) {
            nearest = guessBearings[i].dot(point) > guessBearings[nearest].dot(point) ? i : nearest;
        }
        Vec3 share = planeOfImage.invert(
                point.x() / point.z(), point.y() / point.z(), guess(nearest % GUESSES), guess(nearest / GUESSES));
        return place(share.x() * width() - 0.5, share.y() * height() - 0.5, pixel);
    }
}

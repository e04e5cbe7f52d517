package dev.loupe.runtime.internal.footage;

import dev.loupe.opencv.Mats;
import dev.loupe.runtime.internal.camera.Crop;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** A round picture in a black surround, in the pixels of a {@link Survey}. The frame may cut it. */
record ImageCircle(double x, double y, double radius) {
    /** Video's black is 16, and a lens's flare adds to it. */
    private static final int MAX_BLACK_LEVEL = 40;

    /** Its diameter over the frame's shorter side. A smaller one is a round thing before black. */
    private static final double MIN_DIAMETER_SHARE = 0.8;

    private static final double TOLERANCE_SHARE = 0.012;

    /** The share of the outline that must lie on the circle, and the arc that it must make. */
    private static final double MIN_FITTING_SHARE = 0.7;

    private static final double MIN_ARC_RADIANS = 1.5;
    private static final double THRESHOLD_PIXELS = 2;

    /** A crop's sides are multiples of this, so that the pictures of a rig can be reduced together. */
    private static final int SIDE_STEP = 12;

    /** In some columns of the frames. */
    static Optional<ImageCircle> find(Survey survey, int left, int width) {
        try (Mats mats = new Mats()) {
            Mat lit = mats.create();
            Imgproc.threshold(survey.brightest(mats), lit, MAX_BLACK_LEVEL, 255, Imgproc.THRESH_BINARY);
            Mat part = mats.own(mats.own(lit.colRange(left, left + width)).clone());
            List<Point> rim = Pixels.largestOutline(part, mats).stream()
                    .filter(point -> point.x > 0 && point.y > 0 && point.x < width - 1 && point.y < part.rows() - 1)
                    .map(point -> new Point(point.x + left, point.y))
                    .toList();
            double least = MIN_DIAMETER_SHARE * Math.min(width, part.rows()) / 2;
            return through(rim)
                    .filter(circle -> circle.radius >= least
                            && Math.abs(circle.x - left - width / 2.0) < circle.radius / 4
                            && Math.abs(circle.y - part.rows() / 2.0) < circle.radius / 4);
        }
    }

    /** Dark things at the rim bend the outline inwards, so each fit leaves out the points that lie farthest in. */
    private static Optional<ImageCircle> through(List<Point> rim) {
        List<Point> kept = rim;
        ImageCircle circle = null;
        for (int slack = 8; slack >= 1 && kept.size() >= 3; slack /= 2) {
            ImageCircle fitted = fit(kept);
            double limit = slack * Math.max(THRESHOLD_PIXELS, TOLERANCE_SHARE * fitted.radius);
            kept = rim.stream()
                    .filter(point ->
                            Math.abs(Math.hypot(point.x - fitted.x, point.y - fitted.y) - fitted.radius) < limit)
                    .toList();
            circle = fitted;
        }
        boolean round = circle != null
                && kept.size() >= Math.max(MIN_FITTING_SHARE * rim.size(), MIN_ARC_RADIANS * circle.radius);
        return round ? Optional.of(fit(kept)) : Optional.empty();
    }

    /** Least squares on x^2 + y^2 = a x + b y + c. */
    private static ImageCircle fit(List<Point> points) {
        try (Mats mats = new Mats()) {
            Mat terms = mats.own(new Mat(points.size(), 3, CvType.CV_64F));
            Mat squares = mats.own(new Mat(points.size(), 1, CvType.CV_64F));
            terms.put(
                    0,
                    0,
                    points.stream()
                            .flatMapToDouble(point -> DoubleStream.of(point.x, point.y, 1))
                            .toArray());
            squares.put(
                    0, 0, points.stream().mapToDouble(point -> point.dot(point)).toArray());
            Mat solution = mats.create();
            Core.solve(terms, squares, solution, Core.DECOMP_SVD);
            double[] abc = new double[3];
            solution.get(0, 0, abc);
            return new ImageCircle(abc[0] / 2, abc[1] / 2, Math.sqrt(abc[2] + (abc[0] * abc[0] + abc[1] * abc[1]) / 4));
        }
    }

    /** Half the sides of the largest box round its centre, within it and the frames, in the frames' own pixels. */
    Size reach(int factor, int width, int height) {
        double across = factor * (x + 0.5);
        double down = factor * (y + 0.5);
        return new Size(
                Math.min(factor * radius, Math.min(across, width - across) + 0.5),
                Math.min(factor * radius, Math.min(down, height - down) + 0.5));
    }

    /** A box of about that reach round its centre. */
    Crop crop(int stream, int factor, Size reach) {
        int width = (int) (2 * reach.width) / SIDE_STEP * SIDE_STEP;
        int height = (int) (2 * reach.height) / SIDE_STEP * SIDE_STEP;
        int left = (int) Math.max(0, Math.ceil(factor * (x + 0.5) - width / 2.0 - 0.5));
        int top = (int) Math.max(0, Math.ceil(factor * (y + 0.5) - height / 2.0 - 0.5));
        return new Crop(stream, left, top, width, height, Math.rint(factor * radius));
    }
}

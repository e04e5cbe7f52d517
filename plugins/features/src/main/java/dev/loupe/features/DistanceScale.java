package dev.loupe.features;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Quantiles;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.features2d.FastFeatureDetector;
import org.opencv.imgproc.Imgproc;

/**
 * How close a descriptor's unrelated corners come by chance, as a multiple of what BRIEF's do. A threshold that grows
 * by this factor lets as few of them through, and loses about as few right matches. It is measured on a drawn picture.
 */
final class DistanceScale {
    /** The same measure of {@code brief} with its defaults. A test holds it. */
    static final double BRIEF_DISTANCE = 0.262;

    /** A factor closer to 1 than this is within the measure's own error. */
    private static final double MIN_FACTOR = 1.05;

    /** A descriptor that needs more is not helped by it. */
    private static final double MAX_FACTOR = 2;

    private static final int SIDE = 256;
    private static final int MARGIN = 24;
    private static final int LEAVES = 1500;
    private static final int CELLS = 64;
    private static final int CORNERS = 128;
    private static final double QUANTILE = 0.02;

    /** Nearer corners share much of their patches. */
    private static final double MIN_PIXELS_APART = 32;

    private DistanceScale() {}

    /** An option's value, or for a negative one the limit that follows the descriptor. */
    static double limit(double option, double forBrief, Descriptor descriptor) {
        if (option >= 0) {
            return option;
        }
        double factor = distanceOf(descriptor) / BRIEF_DISTANCE;
        return factor >= MIN_FACTOR ? forBrief * Math.min(MAX_FACTOR, factor) : forBrief;
    }

    static double distanceOf(Descriptor descriptor) {
        OpenCv.load();
        Image picture = leaves();
        Corners corners = Corners.detect(FastFeatureDetector.create(), picture);
        int[] inside = corners.byStrength(
                i -> Math.max(Math.abs(corners.x(i) - SIDE / 2.0), Math.abs(corners.y(i) - SIDE / 2.0))
                        < SIDE / 2.0 - MARGIN);
        Keypoints points = corners.keypoints(
                IntStream.of(corners.spread(inside, SIDE, SIDE, CELLS))
                        .limit(CORNERS)
                        .toArray(),
                size -> 1);
        Descriptors rows = descriptor.describe(picture, points);
        DoubleStream.Builder distances = DoubleStream.builder();
        for (int i = 0; i < rows.size(); i++) {
            for (int j = 0; j < i; j++) {
                if (Math.hypot(points.x(i) - points.x(j), points.y(i) - points.y(j)) >= MIN_PIXELS_APART) {
                    distances.add(rows.distance(i, rows, j));
                }
            }
        }
        return Quantiles.of(distances.build().toArray(), QUANTILE);
    }

    /** Overlapping patches of many sizes have about the statistics of a photo. */
    private static Image leaves() {
        Random random = new Random(0);
        try (Mats mats = new Mats()) {
            Mat picture = mats.own(new Mat(SIDE, SIDE, CvType.CV_8UC1, new Scalar(128)));
            for (int n = 0; n < LEAVES; n++) {
                double size = 4 / Math.sqrt(0.005 + random.nextDouble());
                Point corner = new Point(SIDE * random.nextDouble(), SIDE * random.nextDouble());
                Point opposite =
                        new Point(corner.x + size * random.nextGaussian(), corner.y + size * random.nextGaussian());
                Imgproc.rectangle(picture, corner, opposite, new Scalar(40 + random.nextInt(176)), Imgproc.FILLED);
            }
            Imgproc.GaussianBlur(picture, picture, new Size(), 0.8);
            return OpenCv.toImage(picture);
        }
    }
}

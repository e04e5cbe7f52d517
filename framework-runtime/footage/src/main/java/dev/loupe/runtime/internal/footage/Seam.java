package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import java.util.List;
import java.util.Optional;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Where the pictures of two fisheyes, back to back, show the same things. Each sees a little beyond a right angle, and
 * what one has just outside that ring the other has just inside it.
 *
 * @param rightAngle the ring's radius, as a share of the image circle's
 * @param roll the radians by which the second camera is turned about its axis
 */
record Seam(double rightAngle, double roll) {
    private static final int ANGLES = 720;
    private static final int RADII = 400;

    /** The rings that are tried, in {@link #RADII}: those of lenses from 235 down to 184 degrees. */
    private static final int FIRST_RING = 306;

    private static final int LAST_RING = 391;
    private static final int RIM = 394;
    private static final int MAX_HALF_BAND = 14;
    private static final int MAX_PAIRS = 4;
    private static final double MIN_CORRELATION = 0.25;

    /** The samples of one circle. */
    record Lens(List<Image> samples, ImageCircle circle) {}

    /** Empty if the two show nothing in common there. */
    static Optional<Seam> between(Lens front, Lens back) {
        try (Mats mats = new Mats()) {
            int count = Math.min(front.samples.size(), back.samples.size());
            int pairs = Math.min(MAX_PAIRS, count);
            double[][] correlations = new double[LAST_RING + 1][ANGLES];
            for (int pair = 0; pair < pairs; pair++) {
                int sample = count - 1 - pair * count / pairs;
                addCorrelations(unrolled(front, sample, mats), unrolled(back, sample, mats), 1.0 / pairs, correlations);
            }
            Seam best = null;
            double highest = MIN_CORRELATION;
            for (int ring = FIRST_RING; ring <= LAST_RING; ring++) {
                for (int shift = 0; shift < ANGLES; shift++) {
                    if (correlations[ring][shift] > highest) {
                        highest = correlations[ring][shift];
                        best = new Seam((double) ring / RADII, Math.PI - 2 * Math.PI * (shift + ANGLES - 1) / ANGLES);
                    }
                }
            }
            return Optional.ofNullable(best);
        }
    }

    /** A row for each angle and a column for each radius, less the shading, in which the lenses differ. */
    private static Mat unrolled(Lens lens, int sample, Mats mats) {
        Mat polar = mats.create();
        Imgproc.warpPolar(
                Images.view(lens.samples.get(sample), mats),
                polar,
                new Size(RADII, ANGLES),
                new Point(lens.circle.x(), lens.circle.y()),
                lens.circle.radius(),
                Imgproc.INTER_LINEAR | Imgproc.WARP_FILL_OUTLIERS);
        polar.convertTo(polar, CvType.CV_32F);
        Mat shading = mats.create();
        Imgproc.blur(polar, shading, new Size(1, ANGLES / 24));
        Core.subtract(polar, shading, polar);
        return polar;
    }

    /** By ring, and by the shift along it. Both the angle and the radius run the other way in the second lens. */
    private static void addCorrelations(Mat front, Mat back, double weight, double[][] sums) {
        try (Mats mats = new Mats()) {
            Mat twice = mats.create();
            Core.vconcat(List.of(front, front), twice);
            Mat reversed = mats.create();
            Mat found = mats.create();
            float[] byShift = new float[ANGLES];
            for (int ring = FIRST_RING; ring <= LAST_RING; ring++) {
                int half = Math.min(MAX_HALF_BAND, RIM - ring);
                Core.flip(mats.own(back.colRange(ring - half, ring + half + 1)), reversed, -1);
                Imgproc.matchTemplate(
                        mats.own(twice.colRange(ring - half, ring + half + 1)),
                        reversed,
                        found,
                        Imgproc.TM_CCORR_NORMED);
                found.get(0, 0, byShift);
                for (int shift = 0; shift < ANGLES; shift++) {
                    sums[ring][shift] += weight * byShift[shift];
                }
            }
        }
    }

    Pose frontFromBack() {
        return new Pose(Rotation.exp(new Vec3(0, Math.PI, 0)).times(Rotation.exp(new Vec3(0, 0, roll))), Vec3.ZERO);
    }
}

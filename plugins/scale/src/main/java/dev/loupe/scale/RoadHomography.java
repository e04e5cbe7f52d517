package dev.loupe.scale;

import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.Mats;
import java.util.List;
import java.util.function.Function;
import org.ejml.simple.SimpleMatrix;
import org.opencv.calib3d.Calib3d;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint2f;
import org.opencv.core.Point;

/** The camera's height from the road's homography alone, with no use of the tracker's rotation or heading. */
final class RoadHomography {
    private static final double MAX_ERROR_PIXELS = 0.7;
    private static final int MAX_SAMPLES = 200;

    private RoadHomography() {}

    /** In baselines; NaN unless {@code minPoints} pairs fit one homography. */
    static double height(List<RoadMatcher.Pair> pairs, double focal, int minPoints) {
        if (pairs.size() < minPoints) {
            return Double.NaN;
        }
        try (Mats mats = new Mats()) {
            Mat inliers = mats.create();
            MatOfPoint2f now = mats.own(points(pairs, RoadMatcher.Pair::now));
            MatOfPoint2f before = mats.own(points(pairs, RoadMatcher.Pair::before));
            Mat found = mats.own(Calib3d.findHomography(
                    now, before, Calib3d.RANSAC, MAX_ERROR_PIXELS / focal, inliers, MAX_SAMPLES));
            if (found.empty() || Core.countNonZero(inliers) < minPoints) {
                return Double.NaN;
            }
            SimpleMatrix homography = new SimpleMatrix(3, 3);
            found.get(0, 0, homography.getDDRM().data);
            // R + t n' / h has a middle singular value of 1, and the other two differ by |t| / h.
            double[] singular = homography.svd().getSingularValues();
            return singular[1] / (singular[0] - singular[2]);
        }
    }

    private static MatOfPoint2f points(List<RoadMatcher.Pair> pairs, Function<RoadMatcher.Pair, Vec3> side) {
        return new MatOfPoint2f(
                pairs.stream().map(side).map(ray -> new Point(ray.x(), ray.y())).toArray(Point[]::new));
    }
}

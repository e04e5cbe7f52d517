package dev.loupe.scale;

import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.Mats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ejml.simple.SimpleMatrix;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.MatOfFloat;
import org.opencv.core.MatOfPoint;
import org.opencv.core.MatOfPoint2f;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.core.TermCriteria;
import org.opencv.imgproc.Imgproc;
import org.opencv.video.Video;

/**
 * Matches road corners between two parallel views. The road stretches too much between frames for a patch to match as
 * it is, so the earlier view is first warped by the level plane that makes the two look most alike.
 */
record RoadMatcher(RoadView view, Mat now, Mat before, Mat lane, Mats mats) {
    private static final double MAX_TRAVEL_IN_HEIGHTS = 2;

    static final double TRAVEL_STEP = 0.07;
    private static final int STEPS_ROUND_EXPECTED = 3;
    private static final int REDUCTION = 4;
    private static final int MAX_CORNERS = 100;
    private static final int PATCH_PIXELS = 13;
    private static final double MAX_ROUND_TRIP_PIXELS = 0.5;

    /** One road point on the plane z = 1 of both views. */
    record Pair(Vec3 now, Vec3 before) {}

    /**
     * The travel along a unit direction, in camera heights, that best explains the lane's change. Near the {@code
     * expected} travel, if that holds a clear best.
     */
    double sweep(Vec3 direction, double expected) {
        Mat target = detail(shrink(now));
        Mat source = detail(shrink(before));
        Mat outside = mats.create();
        Core.compare(shrink(lane), new Scalar(255), outside, Core.CMP_LT);
        target.setTo(new Scalar(0), outside);
        Mat warped = mats.create();
        IntToDoubleFunction likeness = step -> {
            warp(source, view.toEarlier(direction.times(step * TRAVEL_STEP), REDUCTION), warped);
            warped.setTo(new Scalar(0), outside);
            return target.dot(warped) / Core.norm(warped);
        };
        int last = (int) (MAX_TRAVEL_IN_HEIGHTS / TRAVEL_STEP);
        if (!Double.isNaN(expected)) {
            int middle = (int) Math.min(last, Math.round(expected / TRAVEL_STEP));
            int best = best(likeness, Math.max(0, middle - STEPS_ROUND_EXPECTED), middle + STEPS_ROUND_EXPECTED);
            if (Math.abs(best - middle) <= 1) {
                return best * TRAVEL_STEP;
            }
        }
        return best(likeness, 0, last) * TRAVEL_STEP;
    }

    private static int best(IntToDoubleFunction likeness, int first, int last) {
        int best = first;
        double highest = Double.NEGATIVE_INFINITY;
        for (int step = first; step <= last; step++) {
            double value = likeness.applyAsDouble(step);
            if (value > highest) {
                highest = value;
                best = step;
            }
        }
        return best;
    }

    private Mat shrink(Mat picture) {
        Mat small = mats.create();
        Imgproc.resize(picture, small, new Size(), 1.0 / REDUCTION, 1.0 / REDUCTION, Imgproc.INTER_AREA);
        return small;
    }

    /** A picture less its shading, so that a change of exposure or a broad shadow does not count. */
    private Mat detail(Mat picture) {
        Mat values = mats.create();
        picture.convertTo(values, CvType.CV_32F);
        Mat shading = mats.create();
        Imgproc.blur(values, shading, new Size(5, 5));
        Core.subtract(values, shading, values);
        return values;
    }

    private void warp(Mat source, SimpleMatrix homography, Mat warped) {
        Mat matrix = mats.own(new Mat(3, 3, CvType.CV_64F));
        matrix.put(0, 0, homography.getDDRM().data);
        int flags = Imgproc.INTER_LINEAR | Imgproc.WARP_INVERSE_MAP;
        Imgproc.warpPerspective(source, warped, matrix, source.size(), flags, Core.BORDER_REPLICATE);
    }

    /** Follows corners of the lane into the earlier view, starting from about this travel in camera heights. */
    List<Pair> match(Vec3 travel) {
        MatOfPoint corners = mats.own(new MatOfPoint());
        Imgproc.goodFeaturesToTrack(now, corners, MAX_CORNERS, 0.002, 6, lane, 5);
        if (corners.empty()) {
            return List.of();
        }
        SimpleMatrix homography = view.toEarlier(travel, 1);
        Mat warped = mats.create();
        warp(before, homography, warped);
        Core.add(warped, new Scalar(Core.mean(now, lane).val[0] - Core.mean(warped, lane).val[0]), warped);
        Point[] start = corners.toArray();
        Point[] there = flow(now, warped, start);
        Point[] back = flow(warped, now, there);
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i < start.length; i++) {
            if (there[i].x >= 0 && Math.hypot(back[i].x - start[i].x, back[i].y - start[i].y) < MAX_ROUND_TRIP_PIXELS) {
                SimpleMatrix pixel = homography.mult(new SimpleMatrix(new double[] {there[i].x, there[i].y, 1}));
                pairs.add(new Pair(
                        view.ray(start[i].x, start[i].y),
                        view.ray(pixel.get(0) / pixel.get(2), pixel.get(1) / pixel.get(2))));
            }
        }
        return pairs;
    }

    /** A point that is lost ends up outside the picture. */
    private Point[] flow(Mat from, Mat to, Point[] points) {
        MatOfPoint2f moved = mats.own(new MatOfPoint2f());
        MatOfByte found = mats.own(new MatOfByte());
        MatOfPoint2f start = mats.own(new MatOfPoint2f(points));
        Size patch = new Size(PATCH_PIXELS, PATCH_PIXELS);
        TermCriteria stop = new TermCriteria(TermCriteria.COUNT | TermCriteria.EPS, 15, 0.02);
        Video.calcOpticalFlowPyrLK(from, to, start, moved, found, mats.own(new MatOfFloat()), patch, 1, stop, 0, 1e-4);
        Point[] ends = moved.toArray();
        byte[] flags = found.toArray();
        Arrays.setAll(ends, i -> flags[i] == 0 ? new Point(-1000, -1000) : ends[i]);
        return ends;
    }
}

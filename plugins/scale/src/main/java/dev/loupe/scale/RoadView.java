package dev.loupe.scale;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.opencv.Warp;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/**
 * An ideal camera that looks level along the road, cropped to the road just ahead. On its plane z = 1, a road point at
 * {@code y} is {@code 1 / y} camera heights away. Any lens can be resampled into it.
 */
record RoadView(CameraModel camera, double focal, int width, int height) {
    /** The road that is measured, in camera heights: this far ahead, and this far to each side. */
    private static final double MAX_RANGE_IN_HEIGHTS = 9;

    private static final double MAX_RANGE_OVER_BONNET = 13;
    private static final double MIN_RANGE_IN_HEIGHTS = 2.2;
    private static final double HALF_WIDTH_IN_HEIGHTS = 1.2;
    /** The view reaches farther than is measured, since the earlier frame saw the same road from farther off. */
    private static final double TOP_SLOPE = 0.06;

    private static final double MAX_FOCAL = 800;
    private static final int MIN_ROWS = 24;
    /** The lens is evaluated on a grid of this many pixels, and interpolated between. */
    private static final int CELL_PIXELS = 8;

    /** Null if the camera, turned so, sees too little of the road. */
    static @Nullable RoadView of(CameraModel camera, Rotation cameraFromView) {
        double focal = Math.min(MAX_FOCAL, 1 / camera.pixelAngle());
        double bottom = 1 / MIN_RANGE_IN_HEIGHTS;
        while (bottom > TOP_SLOPE && !camera.project(cameraFromView.apply(new Vec3(0, bottom, 1)), new double[2])) {
            bottom -= 1 / focal;
        }
        int width = CELL_PIXELS * (int) (2 * HALF_WIDTH_IN_HEIGHTS * bottom * focal / CELL_PIXELS + 2);
        int height = CELL_PIXELS * (int) ((bottom - TOP_SLOPE) * focal / CELL_PIXELS);
        return (bottom - 1 / MAX_RANGE_IN_HEIGHTS) * focal < MIN_ROWS
                ? null
                : new RoadView(camera, focal, width, height);
    }

    /** The point of the plane z = 1 at a pixel. */
    Vec3 ray(double x, double y) {
        return new Vec3((x - (width - 1) / 2.0) / focal, TOP_SLOPE + y / focal, 1);
    }

    /** A picture as this view would have it. */
    Mat resample(Image image, Rotation cameraFromView, Mats mats) {
        Warp warp = new Warp(width, height, CELL_PIXELS, (x, y, pixel) -> {
            Arrays.fill(pixel, -1e6);
            camera.project(cameraFromView.apply(ray(x, y)), pixel);
        });
        return warp.apply(mats.own(OpenCv.view(image)), Imgproc.INTER_LINEAR, Core.BORDER_REPLICATE, mats);
    }

    /**
     * The stretch of road that is measured, in white.
     *
     * @param thin whether a mask hides much of it, as over a bonnet; it then reaches farther
     */
    record Lane(Mat mask, boolean thin) {}

    Lane lane(Optional<Mat> open, Mats mats) {
        Mat lane = lane(MAX_RANGE_IN_HEIGHTS, mats);
        if (open.isEmpty()) {
            return new Lane(lane, false);
        }
        int whole = Core.countNonZero(lane);
        Core.bitwise_and(lane, open.get(), lane);
        boolean thin = 2 * Core.countNonZero(lane) < whole;
        if (thin) {
            Core.bitwise_and(lane(MAX_RANGE_OVER_BONNET, mats), open.get(), lane);
        }
        return new Lane(lane, thin);
    }

    private Mat lane(double farthest, Mats mats) {
        double far = (1 / farthest - TOP_SLOPE) * focal;
        double middle = (width - 1) / 2.0;
        double farSide = HALF_WIDTH_IN_HEIGHTS / farthest * focal;
        double nearSide = HALF_WIDTH_IN_HEIGHTS * ray(0, height).y() * focal;
        Mat mask = mats.own(Mat.zeros(height, width, CvType.CV_8UC1));
        MatOfPoint corners = mats.own(new MatOfPoint(
                new Point(middle - farSide, far),
                new Point(middle + farSide, far),
                new Point(middle + nearSide, height),
                new Point(middle - nearSide, height)));
        Imgproc.fillConvexPoly(mask, corners, new Scalar(255));
        return mask;
    }

    /**
     * The homography from this view's pixels to those of an earlier, parallel view of a level road.
     *
     * @param travel from there to here, in camera heights
     * @param reduction by which both pictures have been shrunk
     */
    SimpleMatrix toEarlier(Vec3 travel, int reduction) {
        Vec3 corner = ray((reduction - 1) / 2.0, (reduction - 1) / 2.0);
        SimpleMatrix rayOfPixel = new SimpleMatrix(
                3, 3, true, reduction / focal, 0, corner.x(), 0, reduction / focal, corner.y(), 0, 0, 1);
        return rayOfPixel.solve(new SimpleMatrix(3, 3, true, 1, travel.x(), 0, 0, 1 + travel.y(), 0, 0, travel.z(), 1)
                .mult(rayOfPixel));
    }
}

package dev.loupe.flow;

import dev.loupe.api.track.PointTracker;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** An image, halved again and again. A level's pixels lie on every second one of the level below. */
record Pyramid(List<PixelArray> levels) implements PointTracker.Prepared {
    private static final int MIN_SIDE_PIXELS = 24;

    static Pyramid of(Mat image, Mats mats) {
        int halvings = Math.max(1, Math.getExponent(Math.min(image.cols(), image.rows()) / (double) MIN_SIDE_PIXELS));
        List<PixelArray> levels = new ArrayList<>();
        Mat level = image;
        for (int n = 0; n <= halvings; n++) {
            if (n > 0) {
                Mat half = mats.create();
                Imgproc.pyrDown(level, half);
                level = half;
            }
            levels.add(new PixelArray(OpenCv.bytes(level), level.cols(), level.rows()));
        }
        return new Pyramid(levels);
    }
}

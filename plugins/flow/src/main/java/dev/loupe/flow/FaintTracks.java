package dev.loupe.flow;

import dev.loupe.api.input.Image;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import java.util.Arrays;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Tests the tracks of a frame whose contrast has been raised. Flow finds some likeness in mere noise, near where it was
 * told to look, and so would confirm any prediction.
 */
final class FaintTracks {
    /** Noise is seldom that alike over so large a square. */
    private static final int SIDE_PIXELS = 21;

    private static final double MIN_CORRELATION = 0.5;

    private FaintTracks() {}

    /** Makes the ends NaN that do not look like their starts. */
    static void dropUnlike(Image from, Image to, float[] starts, float[] ends) {
        try (Mats mats = new Mats()) {
            Mat earlier = Images.view(from, mats);
            Mat later = Images.view(to, mats);
            Mat before = mats.create();
            Mat after = mats.create();
            Mat correlation = mats.create();
            Size square = new Size(SIDE_PIXELS, SIDE_PIXELS);
            for (int i = 0; i < ends.length; i += 2) {
                if (ends[i] >= 0 && ends[i] < to.width() && ends[i + 1] >= 0 && ends[i + 1] < to.height()) {
                    Imgproc.getRectSubPix(earlier, square, new Point(starts[i], starts[i + 1]), before);
                    Imgproc.getRectSubPix(later, square, new Point(ends[i], ends[i + 1]), after);
                    Imgproc.matchTemplate(before, after, correlation, Imgproc.TM_CCOEFF_NORMED);
                    if (correlation.get(0, 0)[0] < MIN_CORRELATION) {
                        Arrays.fill(ends, i, i + 2, Float.NaN);
                    }
                }
            }
        }
    }
}

package dev.loupe.runtime.internal.run;

import dev.loupe.api.input.Image;
import dev.loupe.api.output.TrackingBreak;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Guesses why tracking broke off, from the pictures on either side. It words a report, and changes no pose. */
final class BreakCause {
    private static final int SIDE = 240;
    /** In grey levels: the mean of a dark picture, and the root-mean-square detail of a blank one. */
    private static final double DARK = 20;

    private static final double BLANK = 2;
    /** A blurred picture keeps less than this share of the other's sharpness. */
    private static final double BLURRED = 0.65;

    private static final int SMALL_SIDE = 48;
    /** Where some part of one picture correlates so well with the other, the view has only moved. */
    private static final double OVERLAP = 0.8;

    private BreakCause() {}

    static TrackingBreak.Cause between(Image before, Image after) {
        try (Mats mats = new Mats()) {
            Mat first = reduced(before, SIDE, mats);
            Mat second = reduced(after, SIDE, mats);
            if (Math.min(Core.mean(first).val[0], Core.mean(second).val[0]) < DARK) {
                return TrackingBreak.Cause.TOO_DARK;
            }
            if (Math.min(detail(first, 4, mats), detail(second, 4, mats)) < BLANK) {
                return TrackingBreak.Cause.NO_TEXTURE;
            }
            double ratio = sharpness(second, mats) / sharpness(first, mats);
            if (!overlap(reduced(before, SMALL_SIDE, mats), reduced(after, SMALL_SIDE, mats), mats)) {
                return TrackingBreak.Cause.CUT;
            }
            return Math.min(ratio, 1 / ratio) < BLURRED ? TrackingBreak.Cause.BLUR : TrackingBreak.Cause.TOO_FAST;
        }
    }

    private static Mat reduced(Image image, int side, Mats mats) {
        double factor = side / Math.sqrt((double) image.width() * image.height());
        Mat small = mats.create();
        Imgproc.resize(
                mats.own(OpenCv.view(image)),
                small,
                new Size(Math.max(4, factor * image.width()), Math.max(4, factor * image.height())),
                0,
                0,
                Imgproc.INTER_AREA);
        return small;
    }

    /** What smoothing by so many pixels takes away. */
    private static double detail(Mat picture, double pixels, Mats mats) {
        Mat smooth = mats.create();
        Imgproc.GaussianBlur(picture, smooth, new Size(), pixels);
        return Core.norm(picture, smooth) / Math.sqrt((double) picture.total());
    }

    private static double sharpness(Mat picture, Mats mats) {
        return detail(picture, 1, mats) / detail(picture, 4, mats);
    }

    /** Seeks nine parts of the first picture, each a quarter of it, in the second. */
    private static boolean overlap(Mat first, Mat second, Mats mats) {
        int width = first.cols() / 2;
        int height = first.rows() / 2;
        Mat scores = mats.create();
        for (int part = 0; part < 9; part++) {
            int left = part % 3 * width / 2;
            int top = part / 3 * height / 2;
            Mat sought = mats.own(first.submat(top, top + height, left, left + width));
            Imgproc.matchTemplate(second, sought, scores, Imgproc.TM_CCOEFF_NORMED);
            if (Core.minMaxLoc(scores).maxVal > OVERLAP && detail(sought, 2, mats) > 2 * BLANK) {
                return true;
            }
        }
        return false;
    }
}

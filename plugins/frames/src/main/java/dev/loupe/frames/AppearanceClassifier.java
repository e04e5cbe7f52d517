package dev.loupe.frames;

import dev.loupe.api.input.Image;
import dev.loupe.api.output.BreakClassifier;
import dev.loupe.api.output.TrackingBreak;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

@Part(
        name = "appearance",
        doc = "Names the cause of a break by the brightness, detail and overlap of the images on either side.",
        offers = Capability.FALLBACK)
final class AppearanceClassifier implements BreakClassifier {
    private static final int SIDE_PIXELS = 240;
    /** In grey levels: the mean of a dark picture, and the root-mean-square detail of a blank one. */
    private static final double MAX_DARK_LEVEL = 20;

    private static final double MAX_BLANK_DETAIL = 2;
    /** A blurred picture keeps less than this share of the other's sharpness. */
    private static final double MAX_BLURRED_RATIO = 0.65;

    private static final int OVERLAP_SIDE_PIXELS = 48;
    /** Above this correlation between a part of one picture and the other, the view has only moved. */
    private static final double MIN_OVERLAP_CORRELATION = 0.8;

    @Override
    public TrackingBreak.Cause classify(Image before, Image after) {
        try (Mats mats = new Mats()) {
            Mat first = reduced(before, SIDE_PIXELS, mats);
            Mat second = reduced(after, SIDE_PIXELS, mats);
            if (Math.min(Core.mean(first).val[0], Core.mean(second).val[0]) < MAX_DARK_LEVEL) {
                return TrackingBreak.Cause.TOO_DARK;
            }
            if (Math.min(detail(first, 4, mats), detail(second, 4, mats)) < MAX_BLANK_DETAIL) {
                return TrackingBreak.Cause.NO_TEXTURE;
            }
            double ratio = sharpness(second, mats) / sharpness(first, mats);
            if (!overlap(reduced(before, OVERLAP_SIDE_PIXELS, mats), reduced(after, OVERLAP_SIDE_PIXELS, mats), mats)) {
                return TrackingBreak.Cause.CUT;
            }
            return Math.min(ratio, 1 / ratio) < MAX_BLURRED_RATIO
                    ? TrackingBreak.Cause.BLUR
                    : TrackingBreak.Cause.TOO_FAST;
        }
    }

    private static Mat reduced(Image image, int side, Mats mats) {
        double factor = side / Math.sqrt((double) image.width() * image.height());
        Size size = new Size(Math.max(4, factor * image.width()), Math.max(4, factor * image.height()));
        Mat whole = Images.view(image, mats);
        Mat small = mats.create();
        Imgproc.resize(whole, small, size, 0, 0, Imgproc.INTER_AREA);
        return small;
    }

    /** The root-mean-square detail that a Gaussian of this sigma takes away. */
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
            if (Core.minMaxLoc(scores).maxVal > MIN_OVERLAP_CORRELATION
                    && detail(sought, 2, mats) > 2 * MAX_BLANK_DETAIL) {
                return true;
            }
        }
        return false;
    }
}

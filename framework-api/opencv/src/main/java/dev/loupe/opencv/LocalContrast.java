package dev.loupe.opencv;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Brings out the faint texture of a picture that has little else, such as bare walls or tissue: each pixel's detail is
 * divided by the contrast round it. It sets in gradually as the texture fades, so that two frames in a row stay alike.
 */
public final class LocalContrast {
    /** A pixel is textured if the image curves by this many grey levels over this reach, both across and down. */
    private static final int MIN_CURVATURE = 14;

    private static final int REACH_PIXELS = 4;
    private static final int SAMPLES = 4000;

    /** Between these shares of textured pixels it sets in. A furnished room has a tenth. */
    private static final double MAX_TEXTURED_SHARE = 0.04;

    private static final double MIN_TEXTURED_SHARE = 0.03;

    /** The blur that takes off the noise of sensor and compression, and the one that is the surroundings. */
    private static final double NOISE_SIGMA_PIXELS = 2;

    private static final double SURROUND_SIGMA_PIXELS = 4;

    /** In grey levels: the contrast that results, and that below which there is only noise to bring out. */
    private static final double CONTRAST = 75;

    private static final double NOISE_CONTRAST = 2.5;

    private LocalContrast() {}

    /** The frame itself, if it has texture enough. */
    public static Frame of(Frame frame) {
        return of(frame, texturedShare(frame));
    }

    /** The same for a frame of footage that has this {@link #texturedShare} on the whole. */
    public static Frame of(Frame frame, double texturedShare) {
        double strength = (MAX_TEXTURED_SHARE - texturedShare) / (MAX_TEXTURED_SHARE - MIN_TEXTURED_SHARE);
        return strength > 0 ? frame.withImage(normalised(frame.image(), Math.min(1, strength))) : frame;
    }

    /** The share of the pixels that are not masked which have texture. */
    public static double texturedShare(Frame frame) {
        Image image = frame.image();
        int stride = Math.max(1, (int) Math.sqrt((double) image.width() * image.height() / SAMPLES));
        int open = 0;
        int textured = 0;
        for (int y = REACH_PIXELS; y < image.height() - REACH_PIXELS; y += stride) {
            for (int x = REACH_PIXELS; x < image.width() - REACH_PIXELS; x += stride) {
                if (frame.mask().isEmpty() || frame.mask().get().at(x, y) != 0) {
                    int twice = 2 * image.at(x, y);
                    int across = Math.abs(twice - image.at(x - REACH_PIXELS, y) - image.at(x + REACH_PIXELS, y));
                    int down = Math.abs(twice - image.at(x, y - REACH_PIXELS) - image.at(x, y + REACH_PIXELS));
                    textured += Math.min(across, down) > MIN_CURVATURE ? 1 : 0;
                    open++;
                }
            }
        }
        return open == 0 ? 1 : (double) textured / open;
    }

    private static Image normalised(Image image, double strength) {
        try (Mats mats = new Mats()) {
            Mat grey = mats.create();
            Images.view(image, mats).convertTo(grey, CvType.CV_32F);
            Mat detail = mats.create();
            Imgproc.GaussianBlur(grey, detail, new Size(), NOISE_SIGMA_PIXELS);
            Mat around = mats.create();
            Imgproc.GaussianBlur(detail, around, new Size(), SURROUND_SIGMA_PIXELS);
            Core.subtract(detail, around, detail);
            Core.multiply(detail, detail, around);
            Imgproc.GaussianBlur(around, around, new Size(), SURROUND_SIGMA_PIXELS);
            Core.sqrt(around, around);
            Core.add(around, Scalar.all(NOISE_CONTRAST), around);
            Core.divide(detail, around, detail, CONTRAST);
            Mat blend = mats.create();
            Core.addWeighted(grey, 1 - strength, detail, strength, 128 * strength, blend, CvType.CV_8U);
            return OpenCv.toImage(blend);
        }
    }
}

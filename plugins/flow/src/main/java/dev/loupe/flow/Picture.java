package dev.loupe.flow;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * A frame made ready for tracking.
 *
 * @param detail the image less its shading, so that a change of exposure does not drag the flow; its owner releases it
 */
record Picture(Frame frame, Mat detail) {
    private static final double SAME_GREY = 0.5;

    static Picture of(Frame frame) {
        Image image = frame.image();
        try (Mats mats = new Mats()) {
            Mat whole = mats.own(OpenCv.view(image));
            Mat detail = new Mat();
            int side = 2 * (int) (Math.sqrt((double) image.width() * image.height()) / 20) + 1;
            Imgproc.blur(whole, detail, new Size(side, side));
            Core.addWeighted(whole, 1, detail, -1, 128, detail);
            return new Picture(frame, detail);
        }
    }

    /** Whether this is the other picture again, up to the noise of a video's coding. */
    boolean repeats(Picture other) {
        return Core.norm(detail, other.detail, Core.NORM_L1) < SAME_GREY * detail.total();
    }

    int width() {
        return frame.image().width();
    }

    int height() {
        return frame.image().height();
    }

    /** Whether a place lies so many pixels inside the image, and is not masked. */
    boolean isOpen(double x, double y, int margin) {
        return x >= margin
                && y >= margin
                && x < width() - 1 - margin
                && y < height() - 1 - margin
                && (frame.mask().isEmpty() || frame.mask().get().at((int) (x + 0.5), (int) (y + 0.5)) != 0);
    }
}

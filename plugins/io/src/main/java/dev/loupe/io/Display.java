package dev.loupe.io;

import dev.loupe.api.input.Image;
import dev.loupe.api.input.StoredShape;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** How a video's stored pictures are shown: stretched to {@code width}, then mirrored, then turned clockwise. */
record Display(StoredShape stored, int width, int quarterTurns) {
    /** Beyond this ratio of a pixel's sides, the tag is taken for a fault. */
    private static final double MAX_STRETCH = 4;

    private static final int[] TURNS = {Core.ROTATE_90_CLOCKWISE, Core.ROTATE_180, Core.ROTATE_90_COUNTERCLOCKWISE};

    /** {@code matrix} is FFmpeg's display matrix: the stored point (p, q) is shown at (m0 p + m3 q, m1 p + m4 q). */
    static Display of(int width, int height, double pixelAspect, int[] matrix) {
        boolean mirrored = (double) matrix[0] * matrix[4] < (double) matrix[1] * matrix[3];
        double sign = mirrored ? -1 : 1;
        boolean stretched =
                Math.abs(pixelAspect - 1) * width > 1 && pixelAspect <= MAX_STRETCH && pixelAspect >= 1 / MAX_STRETCH;
        return new Display(
                new StoredShape(width, height, mirrored),
                stretched ? (int) Math.max(1, Math.round(width * pixelAspect)) : width,
                Math.floorMod(Math.round(Math.atan2(sign * matrix[1], sign * matrix[0]) / (Math.PI / 2)), 4));
    }

    Mat apply(Mat picture, Mats mats) {
        Mat shown = picture;
        if (width != stored.width()) {
            shown = mats.create();
            Imgproc.resize(picture, shown, new Size(width, stored.height()), 0, 0, Imgproc.INTER_CUBIC);
        }
        if (stored.mirrored()) {
            Mat flipped = mats.create();
            Core.flip(shown, flipped, 1);
            shown = flipped;
        }
        return turn(shown, quarterTurns, mats);
    }

    /** Clockwise, by 0 to 3 quarters. */
    static Mat turn(Mat picture, int quarters, Mats mats) {
        if (quarters == 0) {
            return picture;
        }
        Mat turned = mats.create();
        Core.rotate(picture, turned, TURNS[quarters - 1]);
        return turned;
    }

    Image apply(Image image) {
        if (width == stored.width() && !stored.mirrored() && quarterTurns == 0) {
            return image;
        }

        try (Mats mats = new Mats()) {
            return OpenCv.toImage(apply(Images.view(image, mats), mats));
        }
    }
}

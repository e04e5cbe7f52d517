package dev.loupe.io.input;

import dev.loupe.api.input.Image;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/** Quarter turns of a picture. */
final class Turns {
    private static final int[] CODES = {Core.ROTATE_90_CLOCKWISE, Core.ROTATE_180, Core.ROTATE_90_COUNTERCLOCKWISE};

    private Turns() {}

    /** Clockwise, by 0 to 3 quarters. */
    static Mat apply(Mat picture, int quarters, Mats mats) {
        if (quarters == 0) {
            return picture;
        }
        Mat turned = mats.create();
        Core.rotate(picture, turned, CODES[quarters - 1]);
        return turned;
    }

    static Image apply(Image image, int quarters) {
        if (quarters == 0) {
            return image;
        }
        OpenCv.load();
        try (Mats mats = new Mats()) {
            return OpenCv.toImage(apply(mats.own(OpenCv.view(mats.keep(image))), quarters, mats));
        }
    }
}

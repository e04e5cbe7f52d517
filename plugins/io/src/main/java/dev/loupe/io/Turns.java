package dev.loupe.io;

import dev.loupe.opencv.Mats;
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
}

package dev.loupe.io.input;

import dev.loupe.opencv.Mats;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Turns 16-bit pictures into 8 bits. Cameras store 10, 12 or 14 bits in them, which only the brightest pixel reveals. */
record BitDepth(int bits) {
    static final BitDepth EIGHT = new BitDepth(8);

    /** This depth, or the least greater one that holds the picture. */
    BitDepth holding(Mat grey) {
        int needed =
                grey.depth() == CvType.CV_8U ? 0 : 32 - Integer.numberOfLeadingZeros((int) Core.minMaxLoc(grey).maxVal);
        return new BitDepth(Math.max(bits, needed + needed % 2));
    }

    /** Drops the low bits, which undoes every usual way of widening 8 bits. */
    Mat toEight(Mat picture, Mats mats) {
        if (picture.depth() == CvType.CV_8U) {
            return picture;
        }
        double step = Math.scalb(1.0, 8 - bits);
        Mat narrow = mats.create();
        picture.convertTo(narrow, CvType.CV_8U, step, (step - 1) / 2);
        return narrow;
    }
}

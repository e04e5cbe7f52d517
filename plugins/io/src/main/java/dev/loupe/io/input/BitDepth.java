package dev.loupe.io.input;

import dev.loupe.opencv.Mats;
import java.util.function.Consumer;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Turns 16-bit pictures into 8 bits. Cameras store 10, 12 or 14 bits in them, which only the brightest pixel reveals. */
public record BitDepth(int bits) {
    public static final BitDepth EIGHT = new BitDepth(8);

    /** This depth, or the least greater one that holds the picture. */
    public BitDepth holding(Mat grey) {
        int needed =
                grey.depth() == CvType.CV_8U ? 0 : 32 - Integer.numberOfLeadingZeros((int) Core.minMaxLoc(grey).maxVal);
        return new BitDepth(Math.max(bits, needed + needed % 2));
    }

    /** The same once frames have been given out, when a greater depth needs a warning. */
    public BitDepth holding(Mat grey, Object name, Consumer<String> warnings) {
        BitDepth needed = holding(grey);
        if (needed.bits != bits) {
            warnings.accept(name + " uses " + needed.bits + " bits and those before it " + bits
                    + ", so the brightness jumps there");
        }
        return needed;
    }

    /** Drops the low bits, which undoes every usual way of widening 8 bits. */
    public Mat toEight(Mat picture, Mats mats) {
        if (picture.depth() == CvType.CV_8U) {
            return picture;
        }
        double step = Math.scalb(1.0, 8 - bits);
        Mat narrow = mats.create();
        picture.convertTo(narrow, CvType.CV_8U, step, (step - 1) / 2);
        return narrow;
    }
}

package dev.loupe.opencv;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * Makes one source's frames from its decoded pictures, on one thread. It narrows 16-bit pictures to 8 bits, all by the
 * same factor, and sees to it that the pixels of dropped frames are freed.
 */
public final class FrameFactory {
    private final DirectMemory memory = new DirectMemory();
    private final Consumer<String> warnings;

    /** Cameras store 10, 12 or 14 bits in 16, which only the brightest pixel reveals. */
    private int bits = 8;

    /** {@code warnings} is told when the brightness jumps, because a picture uses more bits than those before it. */
    public FrameFactory(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    /** Learns the camera's range from a grey picture of 8 or 16 bits. Show it a few before the first frame. */
    public void sample(Mat grey) {
        if (grey.depth() != CvType.CV_8U) {
            int used = 32 - Integer.numberOfLeadingZeros((int) Core.minMaxLoc(grey).maxVal);
            bits = Math.max(bits, used + used % 2);
        }
    }

    /**
     * Copies a grey picture of 8 or 16 bits into a frame.
     *
     * @param name stands for the picture in warnings
     * @param colour decodes it again, as grey or as blue, green and red; called later, on any thread
     */
    public Frame frame(int index, double time, String name, Mat grey, Function<Mats, Mat> colour) {
        int before = bits;
        sample(grey);
        int depth = bits;
        if (depth != before) {
            warnings.accept(name + " uses " + depth + " bits and those before it " + before
                    + ", so the brightness jumps there");
        }
        try (Mats mats = new Mats()) {
            return frame(index, time, OpenCv.toImage(toEightBits(grey, depth, mats)), () -> {
                try (Mats own = new Mats()) {
                    return OpenCv.toPhoto(toEightBits(colour.apply(own), depth, own));
                }
            });
        }
    }

    /** For a decoder that makes its own images. */
    public Frame frame(int index, double time, Image image, Supplier<Photo> colour) {
        memory.note(image.width(), image.height());
        return new Frame(index, time, image).withColour(colour);
    }

    /** Drops the low bits, which undoes every usual way of widening 8 bits. */
    private static Mat toEightBits(Mat picture, int bits, Mats mats) {
        if (picture.depth() == CvType.CV_8U) {
            return picture;
        }
        double step = Math.scalb(1.0, 8 - bits);
        Mat narrow = mats.create();
        picture.convertTo(narrow, CvType.CV_8U, step, (step - 1) / 2);
        return narrow;
    }
}

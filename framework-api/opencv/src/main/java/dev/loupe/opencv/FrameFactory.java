package dev.loupe.opencv;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * Makes one source's frames from its decoded pictures, on one thread. It narrows 16-bit pictures to 8 bits, with no
 * flicker, and sees to it that the pixels of dropped frames are freed.
 */
public final class FrameFactory {
    /**
     * Pictures that span less of what their bits allow, as a thermal camera's do, are stretched over their own range.
     */
    private static final double MIN_UNSTRETCHED_SHARE = 0.4;

    private final DirectMemory memory = new DirectMemory();
    private final Consumer<String> warnings;

    /** Cameras store 10, 12 or 14 bits in 16, which only the brightest pixel reveals. */
    private int bits = 8;

    /** The widest range among the samples. */
    private double span;

    private @Nullable GreyRange stretch;
    private int lastIndex = -1;

    /** {@code warnings} is told when the brightness jumps, because a picture uses more bits than those before it. */
    public FrameFactory(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    /** Learns the camera's range from a grey picture of 8 or 16 bits. Show it a few before the first frame. */
    public void sample(Mat grey) {
        if (grey.depth() != CvType.CV_8U) {
            bits = Math.max(bits, bitsOf(grey));
            span = Math.max(span, GreyRange.of(grey).span());
        }
    }

    private static int bitsOf(Mat grey) {
        int used = 32 - Integer.numberOfLeadingZeros((int) Core.minMaxLoc(grey).maxVal);
        return used + used % 2;
    }

    /**
     * Copies a grey picture of 8 or 16 bits into a frame.
     *
     * @param name stands for the picture in warnings
     * @param colour decodes it again, as grey or as blue, green and red; called later, on any thread
     */
    public Frame frame(int index, double time, String name, Mat grey, Function<Mats, Mat> colour) {
        GreyRange range = grey.depth() == CvType.CV_8U ? GreyRange.ofBits(8) : rangeOf(index, name, grey);
        try (Mats mats = new Mats()) {
            return frame(index, time, OpenCv.toImage(range.toEightBits(grey, mats)), () -> {
                try (Mats own = new Mats()) {
                    return OpenCv.toPhoto(range.toEightBits(colour.apply(own), own));
                }
            });
        }
    }

    /** For a decoder that makes its own images. */
    public Frame frame(int index, double time, Image image, Supplier<Photo> colour) {
        memory.note(image.width(), image.height());
        return new Frame(index, time, image).withColour(colour);
    }

    private GreyRange rangeOf(int index, String name, Mat grey) {
        int before = bits;
        // The samples may have been blank, as behind a closed shutter.
        if (span == 0 || bitsOf(grey) > bits) {
            sample(grey);
        }
        if (span > 0 && bits > 8 && span < MIN_UNSTRETCHED_SHARE * (1 << bits)) {
            return stretched(index, GreyRange.of(grey));
        }
        if (bits > before) {
            warnings.accept(
                    name + " uses " + bits + " bits and those before it " + before + ", so the brightness jumps there");
        }
        return GreyRange.ofBits(bits);
    }

    /** A sensor's offset drifts, so the range follows slowly. It starts afresh after a skip, or a closed shutter. */
    private GreyRange stretched(int index, GreyRange own) {
        GreyRange range = stretch == null || index != lastIndex + 1 || stretch.misses(own) ? own : stretch.towards(own);
        stretch = range;
        lastIndex = index;
        return range;
    }
}

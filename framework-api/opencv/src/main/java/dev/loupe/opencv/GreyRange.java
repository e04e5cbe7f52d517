package dev.loupe.opencv;

import dev.loupe.api.math.Quantiles;
import java.util.Arrays;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** The values of a 16-bit picture that become black and white. */
record GreyRange(double low, double high) {
    /** At each end, so that hot and dead pixels do not count. */
    private static final double IGNORED_SHARE = 0.002;

    private static final int SAMPLE_STRIDE = 7;

    /** A narrower range would show little but noise. */
    private static final double MIN_SPAN = 64;

    /** The share of the way to a frame's own range that is gone in one frame. */
    private static final double RATE = 0.03;

    /** Drops the low bits, which undoes every usual way of widening 8 bits. */
    static GreyRange ofBits(int bits) {
        double step = Math.scalb(1.0, bits - 8);
        return new GreyRange((step - 1) / 2, (step - 1) / 2 + 255 * step);
    }

    static GreyRange of(Mat grey) {
        short[] pixels = new short[(int) grey.total()];
        grey.get(0, 0, pixels);
        double[] sample = new double[(pixels.length - 1) / SAMPLE_STRIDE + 1];
        Arrays.setAll(sample, i -> Short.toUnsignedInt(pixels[i * SAMPLE_STRIDE]));
        return new GreyRange(Quantiles.of(sample, IGNORED_SHARE), Quantiles.of(sample, 1 - IGNORED_SHARE));
    }

    double span() {
        return high - low;
    }

    /** Whether a picture of that range would lose most of its contrast under this one. */
    boolean misses(GreyRange own) {
        return Math.min(high, own.high) - Math.max(low, own.low) < Math.max(span() / 8, own.span() / 2);
    }

    GreyRange towards(GreyRange own) {
        return new GreyRange(low + RATE * (own.low - low), high + RATE * (own.high - high));
    }

    Mat toEightBits(Mat picture, Mats mats) {
        if (picture.depth() == CvType.CV_8U) {
            return picture;
        }
        double gain = 255 / Math.max(MIN_SPAN, span());
        Mat narrow = mats.create();
        picture.convertTo(narrow, CvType.CV_8U, gain, 127.5 - gain * (low + high) / 2);
        return narrow;
    }
}

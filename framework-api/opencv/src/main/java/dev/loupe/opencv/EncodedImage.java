package dev.loupe.opencv;

import dev.loupe.api.input.InputException;
import java.util.Optional;
import org.opencv.core.CvException;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.Size;
import org.opencv.imgcodecs.Imgcodecs;

/**
 * A PNG, JPEG, BMP, TIFF, PNM or WebP file in memory. Unlike OpenCV's bare decoder, it refuses a file that is cut short
 * or would exhaust the memory. Pictures come out upright, and every fault is an {@link InputException}.
 */
public final class EncodedImage {
    /** The largest picture that an input may have. */
    public static final long MAX_PIXELS = 200_000_000;

    private final String name;
    private final byte[] bytes;

    /** Checks the header. {@code name} starts every message. */
    public EncodedImage(String name, byte[] bytes) {
        this.name = name;
        this.bytes = bytes;
        requireWithinLimit(name, sizeOf(bytes).orElseThrow(this::undecodable));
        if (ImageHeaders.isCutJpeg(bytes)) {
            throw new InputException(name + ": the JPEG is cut short");
        }
    }

    /** The size as stored, from a file or its beginning; empty if the bytes do not tell. */
    public static Optional<Size> sizeOf(byte[] bytes) {
        return ImageHeaders.size(bytes);
    }

    /** Refuses a picture of over {@link #MAX_PIXELS}, before a decoder sets memory aside for it. */
    public static void requireWithinLimit(String name, Size size) {
        if (size.area() > MAX_PIXELS) {
            throw new InputException(name + ": " + (long) size.width + "x" + (long) size.height
                    + " is over the limit of " + MAX_PIXELS / 1_000_000 + " megapixels; make the pictures smaller");
        }
    }

    /** With 8 or 16 bits. */
    public Mat grey(Mats mats) {
        Mat grey = decode(Imgcodecs.IMREAD_ANYDEPTH, mats);
        if (grey.depth() != CvType.CV_8U && grey.depth() != CvType.CV_16U) {
            throw new InputException(name + ": its pixels are floats or signed; save it with 8 or 16 bits");
        }
        return grey;
    }

    /** Grey or blue, green and red, with 8 or 16 bits. */
    public Mat colour(Mats mats) {
        return decode(Imgcodecs.IMREAD_ANYDEPTH | Imgcodecs.IMREAD_ANYCOLOR, mats);
    }

    private Mat decode(int flags, Mats mats) {
        OpenCv.load();

        try {
            Mat picture = mats.own(Imgcodecs.imdecode(mats.own(new MatOfByte(bytes)), flags));
            if (picture.empty()) {
                throw undecodable();
            }
            return picture;
        } catch (CvException e) {
            throw new InputException(name + ": not an image that can be decoded", e);
        }
    }

    private InputException undecodable() {
        return new InputException(name + ": not an image that can be decoded");
    }
}

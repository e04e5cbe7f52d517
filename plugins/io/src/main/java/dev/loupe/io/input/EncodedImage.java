package dev.loupe.io.input;

import dev.loupe.api.input.InputException;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.nio.BufferUnderflowException;
import java.util.Objects;
import org.opencv.core.CvException;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.imgcodecs.Imgcodecs;

/** A picture in one of the image file formats, held in memory. It is decoded upright. */
public final class EncodedImage {
    private final String name;
    private final byte[] bytes;

    /** Throws InputException, which starts with {@code name}, unless the bytes have the header of an image that is not too large. */
    public EncodedImage(String name, byte[] bytes) {
        this.name = name;
        this.bytes = bytes;
        ImageHeader.of(bytes).orElseThrow(this::undecodable).requireWithinLimit(name);
        if (ImageHeader.isCutJpeg(bytes)) {
            throw new InputException(name + ": the JPEG is cut short");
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

    Mat decode(int flags, Mats mats) {
        OpenCv.load();
        if (Heif.isHeif(bytes)) {
            return decodeHeif((flags & Imgcodecs.IMREAD_ANYCOLOR) != 0, mats);
        }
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

    private Mat decodeHeif(boolean colour, Mats mats) {
        try {
            return HeifDecoder.decode(new Heif(bytes), colour, mats);
        } catch (IllegalArgumentException | IndexOutOfBoundsException | BufferUnderflowException e) {
            throw new InputException(
                    name + ": a HEIF photo that cannot be decoded: "
                            + Objects.requireNonNullElse(e.getMessage(), "it is cut short"),
                    e);
        }
    }

    private InputException undecodable() {
        return new InputException(name + ": not an image that can be decoded");
    }
}

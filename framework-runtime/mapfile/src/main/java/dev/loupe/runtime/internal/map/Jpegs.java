package dev.loupe.runtime.internal.map;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.Photo;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.Optional;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.imgcodecs.Imgcodecs;

/** The JPEGs in which pictures are kept. */
public final class Jpegs {
    private static final int QUALITY = 85;
    private static final int THUMBNAIL_QUALITY = 55;
    private static final double THUMBNAIL_PIXELS = 60_000;

    static {
        OpenCv.load();
    }

    private Jpegs() {}

    public static byte[] whole(Photo photo) {
        try (Mats mats = new Mats()) {
            return OpenCv.toJpeg(mats.own(OpenCv.toMat(photo)), QUALITY);
        }
    }

    public static byte[] thumbnail(Photo photo) {
        try (Mats mats = new Mats()) {
            return OpenCv.toJpeg(
                    OpenCv.shrink(mats.own(OpenCv.toMat(photo)), THUMBNAIL_PIXELS, mats), THUMBNAIL_QUALITY);
        }
    }

    public static Photo photo(byte[] jpeg) {
        try (Mats mats = new Mats()) {
            return OpenCv.toPhoto(decode(jpeg, Imgcodecs.IMREAD_ANYCOLOR, mats));
        }
    }

    public static Image grey(byte[] jpeg) {
        try (Mats mats = new Mats()) {
            return OpenCv.toImage(decode(jpeg, Imgcodecs.IMREAD_GRAYSCALE, mats));
        }
    }

    private static Mat decode(byte[] jpeg, int mode, Mats mats) {
        Mat picture = mats.own(Imgcodecs.imdecode(mats.own(new MatOfByte(jpeg)), mode));
        if (picture.empty()) {
            throw new InputException("a keyframe's picture in the map is no JPEG that can be read");
        }
        return picture;
    }

    /** The frame that a JPEG was made of. Its colours are decoded only when they are asked for. */
    public static Frame frame(int index, double time, byte[] jpeg, Optional<Image> mask) {
        return new Frame(index, time, grey(jpeg), mask, Optional.of(() -> photo(jpeg)));
    }
}

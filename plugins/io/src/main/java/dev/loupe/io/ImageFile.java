package dev.loupe.io;

import dev.loupe.api.input.InputException;
import dev.loupe.opencv.EncodedImage;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.Size;
import org.opencv.imgcodecs.Imgcodecs;

/** One image file, read with Java's file API because OpenCV's cannot open every path. Pictures come out upright. */
final class ImageFile {
    private static final long MAX_BYTES = 1L << 30;
    private static final int HEADER_BYTES = 1 << 20;

    private final Path path;
    private final byte[] bytes;

    /** Null for a HEIF photo, which OpenCV cannot decode. */
    private final @Nullable EncodedImage image;

    /** Throws InputException unless the file has the header of an image that is not too large. */
    ImageFile(Path path) {
        this.path = path;
        try (InputStream in = Files.newInputStream(path)) {
            if (Files.size(path) > HEADER_BYTES) {
                sizeOf(in.readNBytes(HEADER_BYTES))
                        .ifPresent(size -> EncodedImage.requireWithinLimit(path.toString(), size));
            }
            bytes = Files.size(path) > MAX_BYTES ? new byte[0] : Files.readAllBytes(path);
        } catch (IOException e) {
            throw InputException.of(path, e);
        }
        boolean heif = Heif.isHeif(bytes) && Heif.uprightSize(bytes).isPresent();
        image = heif ? null : new EncodedImage(path.toString(), bytes);
    }

    /** A picture's size, before any memory is set aside for its pixels; empty if the bytes do not tell. */
    static Optional<Size> sizeOf(byte[] file) {
        return Heif.isHeif(file) ? Heif.uprightSize(file) : EncodedImage.sizeOf(file);
    }

    /** The size as stored, mostly from the file's beginning alone; empty if it is no image. */
    static Optional<Size> sizeOf(Path path) {
        try (InputStream in = Files.newInputStream(path)) {
            return sizeOf(in.readNBytes(HEADER_BYTES / 8)).or(() -> sizeOf(new ImageFile(path).bytes));
        } catch (IOException | InputException reportedInItsTurn) {
            return Optional.empty();
        }
    }

    Mat grey(Mats mats) {
        return image == null ? decodeHeif(false, mats) : image.grey(mats);
    }

    Mat colour(Mats mats) {
        return image == null ? decodeHeif(true, mats) : image.colour(mats);
    }

    private Mat decodeHeif(boolean colour, Mats mats) {
        OpenCv.load();
        try {
            return HeifDecoder.decode(new Heif(bytes), colour, mats);
        } catch (IllegalArgumentException | IndexOutOfBoundsException | BufferUnderflowException e) {
            String reason = Objects.requireNonNullElse(e.getMessage(), "it is cut short");
            throw new InputException(path + ": a HEIF photo that cannot be decoded: " + reason, e);
        }
    }

    /** By how many quarters its EXIF tag turns it clockwise. */
    int quarterTurns(Mat upright) {
        if (image == null) {
            return new Heif(bytes).quarterTurns();
        }
        if (!new PhotoTags(path).isTurned()) {
            return 0;
        }
        try (Mats mats = new Mats()) {
            Mat stored = mats.own(Imgcodecs.imdecode(
                    mats.own(new MatOfByte(bytes)), Imgcodecs.IMREAD_ANYDEPTH | Imgcodecs.IMREAD_IGNORE_ORIENTATION));
            for (int turns = 0; turns < 4; turns++) {
                Mat turned = Display.turn(stored, turns, mats);
                if (turned.size().equals(upright.size()) && Core.norm(turned, upright, Core.NORM_INF) == 0) {
                    return turns;
                }
            }
            return 0;
        }
    }
}

package dev.loupe.io;

import dev.loupe.opencv.EncodedImage;
import java.util.Optional;
import org.opencv.core.Size;

/** A picture's size, known before any memory is set aside for its pixels. */
record ImageHeader(long width, long height) {
    /** Empty if the bytes are no image of a known kind. */
    static Optional<ImageHeader> of(byte[] file) {
        return Heif.isHeif(file)
                ? Heif.header(file)
                : EncodedImage.sizeOf(file).map(size -> new ImageHeader((long) size.width, (long) size.height));
    }

    void requireWithinLimit(Object file) {
        EncodedImage.requireWithinLimit(file.toString(), new Size((double) width, (double) height));
    }
}

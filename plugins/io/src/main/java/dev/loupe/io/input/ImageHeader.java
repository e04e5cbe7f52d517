package dev.loupe.io.input;

import dev.loupe.api.input.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** An image file's size, known before any memory is set aside for its pixels. */
record ImageHeader(long width, long height) {
    static final int MAX_MEGAPIXELS = 200;

    private static final Pattern PNM =
            Pattern.compile("P[1-6](?:\\s++|#[^\\n]*+)++(\\d{1,9})(?:\\s++|#[^\\n]*+)++(\\d{1,9})\\s");
    private static final Pattern WEBP = Pattern.compile("(?s)RIFF....WEBPVP8([ LX]).{14}");

    /** Empty if the bytes are no image of a known kind. */
    static Optional<ImageHeader> of(byte[] file) {
        String start = new String(file, 0, Math.min(file.length, 1024), StandardCharsets.ISO_8859_1);
        java.util.regex.Matcher pnm = PNM.matcher(start);
        if (pnm.lookingAt()) {
            return Optional.of(new ImageHeader(Long.parseLong(pnm.group(1)), Long.parseLong(pnm.group(2))));
        }
        java.util.regex.Matcher webp = WEBP.matcher(start);
        if (webp.lookingAt()) {
            return Optional.of(ofWebp(webp.group(1), ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN)));
        }
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
            Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
            return readers.hasNext() ? Optional.of(read(readers.next(), in)) : Optional.empty();
        } catch (IOException | RuntimeException damaged) {
            return Optional.empty();
        }
    }

    private static ImageHeader read(ImageReader reader, ImageInputStream in) throws IOException {
        try {
            reader.setInput(in, true, true);
            return new ImageHeader(reader.getWidth(0), reader.getHeight(0));
        } finally {
            reader.dispose();
        }
    }

    private static ImageHeader ofWebp(String kind, ByteBuffer bytes) {
        return switch (kind) {
            case " " -> new ImageHeader(bytes.getShort(26) & 0x3FFF, bytes.getShort(28) & 0x3FFF);
            case "L" -> new ImageHeader(1L + (bytes.getInt(21) & 0x3FFF), 1L + (bytes.getInt(21) >> 14 & 0x3FFF));
            default -> new ImageHeader(1L + (bytes.getInt(23) >>> 8), 1L + (bytes.getInt(26) >>> 8));
        };
    }

    void requireWithinLimit(Object file) {
        if (width * height > MAX_MEGAPIXELS * 1_000_000L) {
            throw new InputException(file + ": " + width + "x" + height + " is over the limit of " + MAX_MEGAPIXELS
                    + " megapixels; make the pictures smaller");
        }
    }
}

package dev.loupe.opencv;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.opencv.core.Size;

/** Reads an image file's structure without its pixels. */
final class ImageHeaders {

    private static final Pattern PNM =
            Pattern.compile("P[1-6](?:\\s++|#[^\\n]*+)++(\\d{1,9})(?:\\s++|#[^\\n]*+)++(\\d{1,9})\\s");
    private static final Pattern WEBP = Pattern.compile("(?s)RIFF....WEBPVP8([ LX]).{14}");

    private ImageHeaders() {}

    static Optional<Size> size(byte[] file) {
        String start = new String(file, 0, Math.min(file.length, 1024), StandardCharsets.ISO_8859_1);
        java.util.regex.Matcher pnm = PNM.matcher(start);
        if (pnm.lookingAt()) {
            return Optional.of(new Size(Integer.parseInt(pnm.group(1)), Integer.parseInt(pnm.group(2))));
        }

        if (isJpeg(file)) {
            int at = jpegSegment(
                    file, marker -> marker >> 4 == 0xC && marker != 0xC4 && marker != 0xC8 && marker != 0xCC);
            ByteBuffer view = ByteBuffer.wrap(file);
            return at + 9 > file.length
                    ? Optional.empty()
                    : Optional.of(new Size(view.getChar(at + 7), view.getChar(at + 5)));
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

    /** Java's own JPEG reader needs a system library that servers often lack. */
    private static boolean isJpeg(byte[] file) {
        return file.length > 2 && file[0] == (byte) 0xFF && file[1] == (byte) 0xD8;
    }

    /** Where the first wanted segment starts, or the file's length. Others are skipped: they may hold a thumbnail. */
    private static int jpegSegment(byte[] file, IntPredicate wanted) {
        ByteBuffer view = ByteBuffer.wrap(file);
        int at = 2;
        while (at + 4 <= file.length) {
            int marker = Byte.toUnsignedInt(file[at + 1]);
            if (file[at] != (byte) 0xFF || marker == 0xFF) {
                at++;
            } else if (wanted.test(marker)) {
                return at;
            } else {
                at += 2 + view.getChar(at + 2);
            }
        }
        return file.length;
    }

    /** Whether a JPEG's scans lack their end. The decoder would fill the rest with grey and say nothing. */
    static boolean isCutJpeg(byte[] file) {
        if (!isJpeg(file)) {
            return false;
        }
        int scans = jpegSegment(file, marker -> marker == 0xDA);
        ByteBuffer view = ByteBuffer.wrap(file);
        return IntStream.iterate(file.length - 2, end -> end >= scans, end -> end - 1)
                .noneMatch(end -> view.getChar(end) == 0xFFD9);
    }

    private static Size read(ImageReader reader, ImageInputStream in) throws IOException {
        try {
            reader.setInput(in, true, true);
            return new Size(reader.getWidth(0), reader.getHeight(0));
        } finally {
            reader.dispose();
        }
    }

    private static Size ofWebp(String kind, ByteBuffer bytes) {
        return switch (kind) {
            case " " -> new Size(bytes.getShort(26) & 0x3FFF, bytes.getShort(28) & 0x3FFF);
            case "L" -> new Size(1.0 + (bytes.getInt(21) & 0x3FFF), 1.0 + (bytes.getInt(21) >> 14 & 0x3FFF));
            default -> new Size(1.0 + (bytes.getInt(23) >>> 8), 1.0 + (bytes.getInt(26) >>> 8));
        };
    }
}

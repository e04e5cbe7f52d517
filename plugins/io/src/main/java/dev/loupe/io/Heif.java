package dev.loupe.io;

import dev.loupe.api.input.InputException;
import dev.loupe.opencv.EncodedImage;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.opencv.core.Rect;
import org.opencv.core.Size;

/**
 * The items of a HEIF file (ISO/IEC 23008-12). FFmpeg's own demuxer refuses some phones' files. A damaged file throws
 * IllegalArgumentException, or what a buffer throws at its end.
 */
final class Heif {
    private static final Pattern BRAND = Pattern.compile("(?s)....ftyp(hei[cxms]|mif1)");

    private final ByteBuffer file;
    private final List<Box> meta;
    private final int primary;

    Heif(byte[] bytes) {
        file = ByteBuffer.wrap(bytes);
        meta = Box.in(required(Box.in(file, 0), "meta"), 4);
        ByteBuffer pitm = required(meta, "pitm");
        primary = (int) unsigned(pitm, version(pitm) == 0 ? 2 : 4);
    }

    static boolean isHeif(byte[] file) {
        return BRAND.matcher(new String(file, 0, Math.min(file.length, 12), StandardCharsets.ISO_8859_1))
                .matches();
    }

    /** The upright size; empty if the file is damaged. */
    static Optional<Size> uprightSize(byte[] file) {
        try {
            Heif heif = new Heif(file);
            Rect shown = heif.crop();
            EncodedImage.requireWithinLimit("a HEIF photo", heif.size(heif.primary));
            return Optional.of(heif.quarterTurns() % 2 == 1 ? new Size(shown.height, shown.width) : shown.size());
        } catch (IllegalArgumentException
                | IndexOutOfBoundsException
                | BufferUnderflowException
                | InputException damaged) {
            return Optional.empty();
        }
    }

    private static ByteBuffer required(List<Box> boxes, String type) {
        return Box.first(boxes, type)
                .orElseThrow(() -> new IllegalArgumentException("its box '" + type + "' is missing"));
    }

    /** Reads past the flags too. */
    private static int version(ByteBuffer box) {
        return box.getInt() >>> 24;
    }

    private static long unsigned(ByteBuffer bytes, int length) {
        long value = 0;
        for (int i = 0; i < length; i++) {
            value = value << 8 | Byte.toUnsignedLong(bytes.get());
        }
        return value;
    }

    /** The photo, as against its thumbnail and depth map. */
    int primary() {
        return primary;
    }

    String type(int item) {
        ByteBuffer list = required(meta, "iinf");
        for (Box entry : Box.in(list, version(list) == 0 ? 6 : 8)) {
            ByteBuffer info = entry.body();
            if (unsigned(info, version(info) == 2 ? 2 : 4) == item) {
                return Box.text(info.slice(info.position() + 2, 4));
            }
        }
        throw new IllegalArgumentException("its item " + item + " is missing");
    }

    /** The items that one is derived from, such as a grid's tiles row by row. */
    List<Integer> sources(int item) {
        ByteBuffer references = required(meta, "iref");
        int idBytes = version(references) == 0 ? 2 : 4;
        List<Integer> sources = new ArrayList<>();
        for (Box reference : Box.in(references, 4)) {
            if (reference.type().equals("dimg") && unsigned(reference.body(), idBytes) == item) {
                for (long left = unsigned(reference.body(), 2); left > 0; left--) {
                    sources.add((int) unsigned(reference.body(), idBytes));
                }
            }
        }
        return sources;
    }

    /** In the order in which they apply. */
    List<Box> properties(int item) {
        List<Box> boxes = Box.in(required(meta, "iprp"), 0);
        List<Box> all = Box.in(required(boxes, "ipco"), 0);
        ByteBuffer links = required(boxes, "ipma");
        boolean wide = (links.getInt(0) & 1) != 0;
        int idBytes = version(links) == 0 ? 2 : 4;
        List<Box> own = new ArrayList<>();
        for (long entries = unsigned(links, 4); entries > 0; entries--) {
            boolean wanted = unsigned(links, idBytes) == item;
            for (long left = unsigned(links, 1); left > 0; left--) {
                // The top bit marks it as essential.
                int number = (int) (wide ? unsigned(links, 2) & 0x7FFF : unsigned(links, 1) & 0x7F);
                if (wanted && number > 0) {
                    own.add(all.get(number - 1));
                }
            }
        }
        return own;
    }

    Size size(int item) {
        ByteBuffer extent = required(properties(item), "ispe").position(4);
        return new Size((double) unsigned(extent, 4), (double) unsigned(extent, 4));
    }

    /** The clean aperture: four fractions give its size, and its middle from the picture's. */
    Rect crop() {
        Size whole = size(primary);
        double[] n = {whole.width, whole.height, 0, 0};
        Box.first(properties(primary), "clap")
                .ifPresent(box -> Arrays.setAll(n, i -> (double) box.getInt(8 * i) / box.getInt(8 * i + 4)));
        int left = (int) (n[2] + (whole.width - n[0]) / 2);
        int top = (int) (n[3] + (whole.height - n[1]) / 2);
        Rect crop = new Rect(left, top, (int) n[0], (int) n[1]);
        if (Math.min(crop.x, crop.y) < 0
                || crop.empty()
                || (long) crop.x + crop.width > whole.width
                || (long) crop.y + crop.height > whole.height) {
            throw new IllegalArgumentException("its crop lies outside the picture");
        }
        return crop;
    }

    /** Clockwise; the file counts the other way. */
    int quarterTurns() {
        return Box.first(properties(primary), "irot")
                .map(turn -> -turn.get() & 3)
                .orElse(0);
    }

    byte[] data(int item) {
        ByteBuffer places = required(meta, "iloc");
        int version = version(places);
        int sizes = places.getChar();
        int idBytes = version < 2 ? 2 : 4;
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        for (long items = unsigned(places, idBytes); items > 0; items--) {
            boolean wanted = unsigned(places, idBytes) == item;
            boolean inMeta = version > 0 && (places.getChar() & 15) == 1;
            places.getChar();
            long base = unsigned(places, sizes >> 4 & 15);
            for (int extents = places.getChar(); extents > 0; extents--) {
                unsigned(places, version > 0 ? sizes & 15 : 0);
                long start = base + unsigned(places, sizes >> 12);
                long length = unsigned(places, sizes >> 8 & 15);
                if (wanted) {
                    append(inMeta ? required(meta, "idat") : file, start, length, data);
                }
            }
        }
        return data.toByteArray();
    }

    private void append(ByteBuffer from, long start, long length, ByteArrayOutputStream data) {
        if (Math.min(start, length) < 0 || start > from.limit() - length || data.size() > file.limit()) {
            throw new IllegalArgumentException("it is cut short");
        }
        data.write(from.array(), from.arrayOffset() + (int) start, (int) (length == 0 ? from.limit() - start : length));
    }
}

package dev.loupe.telemetry;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * One entry of GoPro's metadata format: a key, and either further entries or {@code count} big-endian samples of one
 * type.
 */
record Gpmf(String key, char type, int count, ByteBuffer data) {
    private static final int HEADER = 8;

    /** The entries that follow each other. Throws IndexOutOfBoundsException if one is cut short. */
    static List<Gpmf> in(ByteBuffer bytes) {
        List<Gpmf> entries = new ArrayList<>();
        for (int at = 0; at + HEADER <= bytes.limit(); ) {
            int count = bytes.getChar(at + 6);
            int length = Byte.toUnsignedInt(bytes.get(at + 5)) * count;
            entries.add(new Gpmf(
                    text(bytes.slice(at, 4)), (char) bytes.get(at + 4), count, bytes.slice(at + HEADER, length)));
            at += HEADER + (length + 3) / 4 * 4;
        }
        return entries;
    }

    static String text(ByteBuffer bytes) {
        return StandardCharsets.ISO_8859_1.decode(bytes.duplicate()).toString().replace("\0", "");
    }

    List<Gpmf> children(String wanted) {
        return type == 0
                ? in(data).stream().filter(child -> child.key.equals(wanted)).toList()
                : List.of();
    }

    /**
     * All its numbers. Those of a structure have the types that {@code layout} lists. Throws IllegalArgumentException
     * for any other type.
     */
    double[] numbers(String layout) {
        String types = type == '?' ? layout : String.valueOf(type);
        DoubleStream.Builder numbers = DoubleStream.builder();
        ByteBuffer left = data.duplicate();
        for (int i = 0; left.hasRemaining(); i++) {
            numbers.add(
                    switch (types.isEmpty() ? '?' : types.charAt(i % types.length())) {
                        case 'b' -> left.get();
                        case 'B' -> Byte.toUnsignedInt(left.get());
                        case 's' -> left.getShort();
                        case 'S' -> left.getChar();
                        case 'l' -> left.getInt();
                        case 'L' -> Integer.toUnsignedLong(left.getInt());
                        case 'f' -> left.getFloat();
                        case 'd' -> left.getDouble();
                        default -> throw new IllegalArgumentException("no number in " + key);
                    });
        }
        return numbers.build().toArray();
    }
}

package dev.loupe.io;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A box of an MP4, QuickTime or HEIF file. */
record Box(String type, ByteBuffer body) {
    /** The boxes that follow each other in {@code bytes} from {@code start}, as far as they are whole. */
    static List<Box> in(ByteBuffer bytes, int start) {
        List<Box> boxes = new ArrayList<>();
        for (int at = start; at + 8 <= bytes.limit(); ) {
            int header = bytes.getInt(at) == 1 ? 16 : 8;
            long size = header == 16 ? bytes.getLong(at + 8) : bytes.getInt(at);
            if (size < header || size > bytes.limit() - at) {
                break;
            }
            boxes.add(new Box(text(bytes.slice(at + 4, 4)), bytes.slice(at + header, (int) size - header)));
            at += (int) size;
        }
        return boxes;
    }

    static Optional<ByteBuffer> first(List<Box> boxes, String type) {
        return boxes.stream().filter(box -> box.type.equals(type)).findFirst().map(box -> box.body.duplicate());
    }

    static String text(ByteBuffer bytes) {
        return StandardCharsets.ISO_8859_1.decode(bytes.duplicate()).toString();
    }
}

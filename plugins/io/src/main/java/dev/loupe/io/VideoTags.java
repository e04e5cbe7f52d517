package dev.loupe.io;

import dev.loupe.api.input.Calibration;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * What an MP4 or QuickTime file says of its lens, in boxes that FFmpeg does not pass on: a track's own metadata, and
 * GoPro's settings.
 */
final class VideoTags {
    private static final Set<String> CONTAINERS = Set.of("moov", "trak", "udta");
    private static final Set<String> WANTED = Set.of("meta", "GPMF", "FIRM");
    private static final int MAX_BYTES = 1 << 20;
    private static final int MAX_BOXES = 10_000;
    private static final String EQUIVALENT = "camera.focal_length.35mm_equivalent";

    /** The diagonal degrees of GoPro's wide, medium, narrow and linear views of 16:9. */
    private static final Map<Character, Double> GOPRO_VIEWS = Map.of('W', 133.0, 'M', 107.0, 'N', 74.0, 'L', 94.0);

    private final List<Box> boxes = new ArrayList<>();
    private int visited;

    private VideoTags() {}

    /** Tags that cannot be read count as none. */
    static Optional<Calibration> lensOf(Path file, NominalLens lens) {
        VideoTags tags = new VideoTags();
        try (FileChannel channel = FileChannel.open(file)) {
            tags.collect(channel, 0, channel.size(), 0);
            return tags.ofType("meta")
                    .flatMapToDouble(VideoTags::equivalent)
                    .mapToObj(millimetres -> lens.ofEquivalent("its QuickTime 35 mm focal length", millimetres))
                    .flatMap(Optional::stream)
                    .findFirst()
                    .or(() -> tags.goPro(lens));
        } catch (IOException | IndexOutOfBoundsException | NumberFormatException none) {
            return Optional.empty();
        }
    }

    private void collect(FileChannel channel, long start, long end, int depth) throws IOException {
        for (long at = start; at + 8 <= end && visited++ < MAX_BOXES; ) {
            ByteBuffer header = read(channel, at, 16);
            long size = Integer.toUnsignedLong(header.getInt(0));
            int headerBytes = size == 1 ? 16 : 8;
            size = size == 1 ? header.getLong(8) : size;
            if (size < headerBytes || size > end - at) {
                return;
            }
            String type = Box.text(header.slice(4, 4));
            if (CONTAINERS.contains(type) && depth < CONTAINERS.size()) {
                collect(channel, at + headerBytes, at + size, depth + 1);
            } else if (WANTED.contains(type) && size < MAX_BYTES) {
                boxes.add(new Box(type, read(channel, at + headerBytes, (int) size - headerBytes)));
            }
            at += size;
        }
    }

    private static ByteBuffer read(FileChannel channel, long at, int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length);
        channel.read(bytes, at);
        return bytes.clear();
    }

    private Stream<ByteBuffer> ofType(String type) {
        return boxes.stream().filter(box -> box.type().equals(type)).map(Box::body);
    }

    /** An item's type is the number of its key, from 1. */
    private static DoubleStream equivalent(ByteBuffer meta) {
        // MP4 puts a version before the children, and QuickTime does not.
        List<Box> parts = Box.in(meta, meta.getInt(0) == 0 ? 4 : 0);
        List<Box> keys = children(parts, "keys", 8);
        DoubleStream.Builder values = DoubleStream.builder();
        for (Box item : children(parts, "ilst", 0)) {
            int key = ByteBuffer.wrap(item.type().getBytes(StandardCharsets.ISO_8859_1))
                    .getInt();
            if (key > 0
                    && key <= keys.size()
                    && Box.text(keys.get(key - 1).body()).endsWith(EQUIVALENT)) {
                Box.first(Box.in(item.body(), 0), "data").ifPresent(data -> values.add(number(data)));
            }
        }
        return values.build();
    }

    private static List<Box> children(List<Box> boxes, String type, int start) {
        return Box.first(boxes, type).map(body -> Box.in(body, start)).orElse(List.of());
    }

    /** The value is text if its first word is 1, and else a whole number. */
    private static double number(ByteBuffer data) {
        String value = Box.text(data.slice(8, data.limit() - 8));
        return data.getInt(0) == 1
                ? Double.parseDouble(value.replaceFirst("\\s*mm$", ""))
                : value.chars().reduce(0, (high, low) -> 256 * high + low);
    }

    /**
     * A setting is its key, a letter for its type, three bytes of length, and its value. An old camera names no view,
     * and is usually set to wide.
     */
    private Optional<Calibration> goPro(NominalLens lens) {
        ByteBuffer settings = ofType("GPMF").findFirst().orElse(ByteBuffer.allocate(0));
        int view = Box.text(settings).indexOf("VFOVc");
        int diagonal = Box.text(settings).indexOf("ZFOVf");
        if (view < 0 && ofType("FIRM").findAny().isEmpty()) {
            return Optional.empty();
        }
        char letter = view < 0 ? 'W' : (char) settings.get(view + 8);
        double degrees = diagonal < 0 ? GOPRO_VIEWS.getOrDefault(letter, 133.0) : settings.getFloat(diagonal + 8);
        return lens.ofDiagonal("its GoPro settings", letter != 'L', degrees);
    }
}

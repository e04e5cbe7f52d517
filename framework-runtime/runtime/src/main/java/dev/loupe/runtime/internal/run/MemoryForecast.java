package dev.loupe.runtime.internal.run;

import dev.loupe.api.map.MapView;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Tells early if the map, growing as it has so far, will not fit in the heap by the input's end. */
final class MemoryForecast {
    /** A feature's share of the heap during the final refinement, as the {@code growth} benchmark shows it. */
    private static final int FEATURE_BYTES = 90;

    private static final int KEYPOINT_BYTES = 6 * Float.BYTES;
    private static final long FIXED_BYTES = 100L << 20;

    private final OptionalInt frameCount;
    private final long heap;
    private final int firstKeyframe;
    private int due = 100;

    MemoryForecast(OptionalInt frameCount, long heap, int firstKeyframe) {
        this.frameCount = frameCount;
        this.heap = heap;
        this.firstKeyframe = firstKeyframe;
    }

    /** Looks each time that the frames have doubled, and warns once. */
    Optional<String> after(int frames, MapView map) {
        if (frames != due || frameCount.isEmpty()) {
            return Optional.empty();
        }
        double features = IntStream.range(firstKeyframe, map.keyframeCount())
                .mapToDouble(id -> map.keyframe(id).features().size())
                .sum();
        double needed = FIXED_BYTES + savedBytes(map) + FEATURE_BYTES * features * frameCount.getAsInt() / frames;
        due = needed > heap ? -1 : 2 * due;
        return needed <= heap
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "at this rate the map will need about %.1f GB of memory, and Java may use %.1f GB. Allow more with LOUPE_JAVA_OPTS=-Xmx%dg, or map a part with --frames FIRST:END",
                        needed / (1 << 30),
                        (double) heap / (1 << 30),
                        (long) Math.ceil(1.2 * needed / (1 << 30))));
    }

    /** A saved map's keypoints and descriptors stay on the heap. */
    private double savedBytes(MapView map) {
        return IntStream.range(0, firstKeyframe)
                .mapToObj(id -> map.keyframe(id).features().descriptors())
                .mapToDouble(rows -> (double) rows.size()
                        * (FEATURE_BYTES
                                + KEYPOINT_BYTES
                                + rows.length() * (rows.isBinary() ? Long.BYTES : Short.BYTES)))
                .sum();
    }
}

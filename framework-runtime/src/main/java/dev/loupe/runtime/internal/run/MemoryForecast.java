package dev.loupe.runtime.internal.run;

import dev.loupe.api.map.MapView;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Tells early if the map, growing as it has so far, will not fit in the heap by the input's end. */
final class MemoryForecast {
    /** A feature's bytes besides its descriptor, with its share of the landmarks and of the loop detector's index. */
    private static final int FEATURE_BYTES = 90;

    /** The final refinement and the saving need so many times the map's own memory. */
    private static final double PEAK = 2.2;

    private static final long BESIDES = 100L << 20;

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
        double needed = BESIDES
                + PEAK
                        * (bytes(map, 0, firstKeyframe)
                                + bytes(map, firstKeyframe, map.keyframeCount()) * frameCount.getAsInt() / frames);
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

    private static double bytes(MapView map, int first, int end) {
        return IntStream.range(first, end)
                .mapToObj(id -> map.keyframe(id).features().descriptors())
                .mapToDouble(rows -> (double) rows.size()
                        * (FEATURE_BYTES + rows.length() * (rows.isBinary() ? Long.BYTES : Short.BYTES)))
                .sum();
    }
}

package dev.loupe.runtime.internal.run;

import com.google.common.primitives.Ints;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.telemetry.MetricScale;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Notes each map's world frame before a join. A store keeps the older map's, and this brings back the one that means most. */
final class WorldFrames {
    private record Before(
            int[] keyframes, boolean metric, Optional<MetricScale> scale, Similarity worldFromFirst, double length) {
        /** A place on Earth counts for more than a vertical, and that for more than metres alone. */
        int rank() {
            return scale.filter(MetricScale::isLevel)
                    .map(level -> level.origin().isPresent() ? 3 : 2)
                    .orElse(metric ? 1 : 0);
        }
    }

    private final MapStore store;
    private final Scales scales;
    private final List<Before> maps;

    WorldFrames(MapStore store, Scales scales) {
        this.store = store;
        this.scales = scales;
        Map<Integer, MetricScale> stated = scales.stated(store);
        maps = keyframesByMap().values().stream()
                .map(Ints::toArray)
                .map(ids -> new Before(
                        ids,
                        store.isMetric(ids[0]),
                        Optional.ofNullable(stated.get(ids[0])),
                        store.worldFromKeyframe(ids[0]),
                        length(ids)))
                .toList();
    }

    private Map<Integer, List<Integer>> keyframesByMap() {
        return IntStream.range(0, store.keyframeCount())
                .boxed()
                .collect(Collectors.groupingBy(store::mapOf, TreeMap::new, Collectors.toList()));
    }

    private double length(int[] keyframes) {
        return IntStream.range(1, keyframes.length)
                .mapToDouble(i -> store.worldFromKeyframe(keyframes[i])
                        .translation()
                        .distanceTo(store.worldFromKeyframe(keyframes[i - 1]).translation()))
                .sum();
    }

    /** A joined map also gets the GPS fixes of all its parts. */
    void restore() {
        keyframesByMap().forEach((map, keyframes) -> {
            List<Before> parts = maps.stream()
                    .filter(part -> store.mapOf(part.keyframes[0]) == map)
                    .toList();
            Before best = Collections.max(parts, Comparator.comparingInt(Before::rank));
            if (best.keyframes[0] != map) {
                moveInto(best, keyframes);
            }
            best.scale.ifPresent(scale -> scales.state(
                    map,
                    scale.origin()
                            .map(origin -> scale.withOrigin(
                                    origin,
                                    parts.stream()
                                            .flatMap(part -> part.scale.stream())
                                            .filter(other -> other.origin().equals(scale.origin()))
                                            .flatMap(other -> other.fixes().stream())
                                            .toList()))
                            .orElse(scale)));
        });
    }

    private void moveInto(Before part, List<Integer> keyframes) {
        Similarity now = store.worldFromKeyframe(part.keyframes[0]);
        Similarity shift = (part.length > 0
                        ? part.worldFromFirst.withScale(now.scale() * part.length / length(part.keyframes))
                        : part.worldFromFirst)
                .times(now.inverse());
        Map<Integer, Similarity> poses = new TreeMap<>();
        keyframes.forEach(id -> poses.put(id, shift.times(store.worldFromKeyframe(id))));
        store.reposition(poses);
        // A store calls a map metric once it has been resized, if only to the size that it has.
        int last = keyframes.get(keyframes.size() - 1);
        store.resize(new TreeMap<>(Map.of(last, store.worldFromKeyframe(last).scale())));
    }
}

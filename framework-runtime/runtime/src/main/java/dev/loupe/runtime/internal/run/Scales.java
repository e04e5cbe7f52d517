package dev.loupe.runtime.internal.run;

import dev.loupe.api.map.MapView;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.MetricScale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What has been stated of each map's metres, under the map's oldest keyframe. */
final class Scales {
    private final Map<Integer, MetricScale> ofMap;

    Scales(Map<Integer, MetricScale> saved) {
        ofMap = new TreeMap<>(saved);
    }

    void state(int map, MetricScale scale) {
        ofMap.put(map, scale);
    }

    /** A map that has been joined to an older one has lost its world frame, and with it what was stated. */
    Map<Integer, MetricScale> stated(MapView map) {
        Map<Integer, MetricScale> valid = new TreeMap<>(ofMap);
        valid.keySet().removeIf(first -> map.mapOf(first) != first || !map.isMetric(first));
        return valid;
    }

    /** Of the maps that have a place on Earth. */
    Map<Integer, GeoPoint> origins(MapView map) {
        Map<Integer, GeoPoint> origins = new TreeMap<>();
        stated(map).forEach((first, scale) -> scale.origin().ifPresent(origin -> origins.put(first, origin)));
        return origins;
    }

    /** What is {@link #stated}, with the likely source and no sigma for each metric map of which nothing was stated. */
    Map<Integer, MetricScale> all(MapView map, int firstKeyframe, String corrector) {
        Map<Integer, MetricScale> all = stated(map);
        IntStream.range(0, map.keyframeCount())
                .filter(id -> map.mapOf(id) == id && map.isMetric(id))
                .forEach(id ->
                        all.putIfAbsent(id, MetricScale.of(id < firstKeyframe ? "saved map" : corrector, Double.NaN)));
        return all;
    }
}

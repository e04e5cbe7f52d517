package dev.loupe.flow;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Gives tracks what the map now knows of them. */
final class Depths {
    /** A corner with no parallax yet is at the scene's typical inverse range, give or take so many times that. */
    private static final double UNKNOWN = 1.5;

    private Depths() {}

    /**
     * Drops the tracks whose landmarks the mapper has rejected, and returns the {@link #typical} inverse range of the rest.
     *
     * @param usual that value, for when no track has a landmark
     */
    static double refresh(MapView map, int keyframe, List<Track> tracks, double usual) {
        tracks.removeIf(track -> track.mapped && map.landmarkAt(keyframe, track.feature) == MapView.NONE);
        Features features = map.keyframe(keyframe).features();
        Window window = map.window(keyframe, 1, 0);
        IntIntHashMap place = new IntIntHashMap(window.landmarkCount());
        IntStream.range(0, window.landmarkCount()).forEach(i -> place.put(window.landmark(i), i));
        ToDoubleFunction<Track> inverseRange = track -> 1
                / window.point(place.get(map.landmarkAt(keyframe, track.feature)))
                        .norm();
        double[] known = tracks.stream()
                .filter(track -> track.mapped)
                .mapToDouble(inverseRange)
                .toArray();
        double typical = known.length > 0 ? typical(known) : usual;
        Similarity keyframeFromWorld = map.worldFromKeyframe(keyframe).inverse();
        for (Track track : tracks) {
            track.origin = features.bearing(track.feature);
            track.sigma = features.sigma(track.feature);
            track.inverseRange = track.mapped ? inverseRange.applyAsDouble(track) : typical;
            track.uncertainty = UNKNOWN * typical;
            if (track.mapped && typical > 0) {
                int first = map.observer(map.landmarkAt(keyframe, track.feature), 0);
                double across = keyframeFromWorld
                        .apply(map.worldFromKeyframe(first).translation())
                        .cross(track.origin)
                        .norm();
                track.uncertainty = 1 / Math.sqrt(Math.pow(track.uncertainty, -2) + Math.pow(across / track.sigma, 2));
            }
        }
        return typical;
    }

    /** The median, unless the nearest tenth are far nearer than that: they alone carry the scale, and soon pass. */
    static double typical(double[] inverseRanges) {
        return Math.max(Quantiles.median(inverseRanges), Quantiles.of(inverseRanges, 0.9) / 3);
    }
}

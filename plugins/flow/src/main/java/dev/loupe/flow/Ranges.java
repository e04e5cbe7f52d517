package dev.loupe.flow;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import java.util.List;
import java.util.stream.IntStream;

/** What the map knows of the ranges of a keyframe's features. */
final class Ranges {
    /** A corner with no parallax yet is at the scene's typical inverse range, give or take so many times that. */
    static final double UNKNOWN = 1.5;

    private final MapView map;
    private final int keyframe;
    private final Features features;
    private final Window window;
    private final IntIntHashMap place;
    private final Similarity keyframeFromWorld;

    Ranges(MapView map, int keyframe) {
        this.map = map;
        this.keyframe = keyframe;
        features = map.keyframe(keyframe).features();
        window = map.window(keyframe, 1, 0);
        place = new IntIntHashMap(window.landmarkCount());
        IntStream.range(0, window.landmarkCount()).forEach(i -> place.put(window.landmark(i), i));
        keyframeFromWorld = map.worldFromKeyframe(keyframe).inverse();
    }

    /** The inverse range of a feature that has a landmark. */
    double inverseRange(int feature) {
        return 1 / window.point(place.get(map.landmarkAt(keyframe, feature))).norm();
    }

    /** Gives a track its ray, and its range with the uncertainty that the landmark's baseline leaves. */
    void inform(Track track, double typical) {
        track.origin = features.bearing(track.feature);
        track.sigma = features.sigma(track.feature);
        track.inverseRange = track.mapped ? inverseRange(track.feature) : typical;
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

    /** The median, unless the nearest tenth are far nearer than that: they alone carry the scale, and soon pass. */
    static double typical(double[] inverseRanges) {
        return Math.max(Quantiles.median(inverseRanges), Quantiles.of(inverseRanges, 0.9) / 3);
    }

    /** A corner is probably as far as the nearest of some tracks in the last posed frame. */
    static double ofNearest(List<Track> known, double x, double y, double otherwise) {
        double least = Double.POSITIVE_INFINITY;
        double inverseRange = otherwise;
        for (Track track : known) {
            double distance = Math.abs(track.last.x() - x) + Math.abs(track.last.y() - y);
            if (distance < least) {
                least = distance;
                inverseRange = track.likelyInverseRange;
            }
        }
        return inverseRange;
    }
}

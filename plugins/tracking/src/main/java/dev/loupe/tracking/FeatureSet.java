package dev.loupe.tracking;

import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapView;

/**
 * A run of a keyframe's features, with the descriptors by which they are to be matched.
 *
 * @param first the keyframe's number for the first of them
 */
public record FeatureSet(int keyframe, int first, Features features) {
    /** All of a keyframe's features, with the map's own descriptors. */
    public static FeatureSet of(MapView map, int keyframe) {
        return new FeatureSet(keyframe, 0, map.keyframe(keyframe).features());
    }
}

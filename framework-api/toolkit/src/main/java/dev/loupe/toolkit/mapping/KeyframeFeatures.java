package dev.loupe.toolkit.mapping;

import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapView;

/**
 * A run of a keyframe's features, with the descriptors by which they are to be matched.
 *
 * @param first the keyframe's number for the first of them
 */
public record KeyframeFeatures(int keyframe, int first, Features features) {
    /** All of a keyframe's features, with the map's own descriptors. */
    public static KeyframeFeatures of(MapView map, int keyframe) {
        return new KeyframeFeatures(keyframe, 0, map.keyframe(keyframe).features());
    }
}

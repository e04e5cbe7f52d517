package dev.loupe.api.map;

import dev.loupe.api.feature.Features;

/**
 * A frame kept in the map. Immutable, so background work may read it.
 *
 * @param id its number in the store, from 0 in the order of adding
 * @param frame the index of its frame in the input
 * @param time its frame's time in seconds
 */
public record Keyframe(int id, int frame, double time, Features features) {
    public Keyframe {
        features.descriptors().complete();
    }

    public Keyframe withFeatures(Features value) {
        return new Keyframe(id, frame, time, value);
    }
}

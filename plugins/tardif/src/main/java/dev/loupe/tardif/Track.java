package dev.loupe.tardif;

import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A feature followed through keyframes, newest observation first.
 *
 * @param listed whether this keyframe is on the track's camera list, from which it is triangulated
 */
record Track(
        int keyframe, int feature, boolean listed, @Nullable Track earlier) {

    Track seenAgain(int nextKeyframe, int nextFeature, boolean onList) {
        return new Track(nextKeyframe, nextFeature, onList, this);
    }

    Stream<Track> observations() {
        return Stream.iterate(this, Objects::nonNull, Track::earlier);
    }
}

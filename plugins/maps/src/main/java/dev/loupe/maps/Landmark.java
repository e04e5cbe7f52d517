package dev.loupe.maps;

import dev.loupe.api.math.Vec3;
import java.util.Arrays;

/** A point with the keyframe features that show it. Its store decides in which frame the position is. */
final class Landmark {
    private final int anchor;
    private Vec3 position;
    /** The keyframe in the upper half and the feature in the lower, so that sorting orders by keyframe. */
    private long[] observations = new long[0];

    Landmark(int anchor, Vec3 position) {
        this.anchor = anchor;
        this.position = position;
    }

    int anchor() {
        return anchor;
    }

    Vec3 position() {
        return position;
    }

    void moveTo(Vec3 newPosition) {
        position = newPosition;
    }

    int count() {
        return observations.length;
    }

    int keyframe(int n) {
        return (int) (observations[n] >> 32);
    }

    int feature(int n) {
        return (int) observations[n];
    }

    /** The place of a keyframe's observation, or -1. */
    int indexOf(int keyframe) {
        int n = observations.length - 1;
        while (n >= 0 && keyframe(n) != keyframe) {
            n--;
        }
        return n;
    }

    void add(int keyframe, int feature) {
        observations = Arrays.copyOf(observations, observations.length + 1);
        observations[observations.length - 1] = ((long) keyframe << 32) | feature;
        Arrays.sort(observations);
    }

    void remove(int n) {
        long[] fewer = Arrays.copyOf(observations, observations.length - 1);
        System.arraycopy(observations, n + 1, fewer, n, fewer.length - n);
        observations = fewer;
    }
}

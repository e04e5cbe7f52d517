package dev.loupe.api.map;

import dev.loupe.api.math.Similarity;

/** An edge between two keyframes, with their relative pose as the map now has it. */
public record Link(int a, int b, Similarity aFromB, Kind kind) {
    /** Why two keyframes are linked. */
    public enum Kind {
        /** {@code b} was tracked from {@code a}. */
        TRACKED,
        /** They see the same landmarks. */
        COVISIBLE,
        /** A loop closer recognised {@code b} as the place of {@code a}. */
        LOOP,
        /** A scale correction lies between them, so their landmarks do not fit together. */
        FIREWALL
    }

    /** The end that is not {@code keyframe}. */
    public int other(int keyframe) {
        return keyframe == a ? b : a;
    }

    /** The transform from the other end into the frame of {@code keyframe}. */
    public Similarity into(int keyframe) {
        return keyframe == a ? aFromB : aFromB.inverse();
    }

    public Link withPose(Similarity value) {
        return new Link(a, b, value, kind);
    }
}

package dev.loupe.toolkit;

import dev.loupe.api.math.Pose;

/** How unlike two views of one scene are: the turn between them in radians, plus the shift in ranges of the scene. */
public final class ViewDistance {
    private ViewDistance() {}

    /** {@code offset} is one camera's pose in the other's frame, in the unit of {@code sceneRange}. */
    public static double of(Pose offset, double sceneRange) {
        return offset.rotation().angle() + offset.translation().norm() / sceneRange;
    }
}

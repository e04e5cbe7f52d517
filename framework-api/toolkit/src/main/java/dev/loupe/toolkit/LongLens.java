package dev.loupe.toolkit;

import dev.loupe.api.camera.CameraModel;

/** Angles that suit an ordinary lens would cover the whole picture of a long one. */
public final class LongLens {
    private static final double ORDINARY_VIEW_RADIANS = Math.toRadians(45);

    private LongLens() {}

    /** A camera's view over an ordinary one, by which such an angle shrinks; 1 for any that is as wide. */
    public static double narrowing(CameraModel camera) {
        return Math.min(1, Math.max(camera.width(), camera.height()) * camera.pixelAngle() / ORDINARY_VIEW_RADIANS);
    }
}

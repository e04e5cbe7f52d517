package dev.loupe.toolkit;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;

/** Through a long lens, a scene and its mirror image in depth give nearly the same pictures, under opposite orbits. */
public final class DepthReversal {
    private DepthReversal() {}

    /** The pose from which the scene, mirrored about its {@code middle} in the reference camera, looks as before. */
    public static Pose of(Pose cameraFromReference, Vec3 middle) {
        Vec3 sight = cameraFromReference.apply(middle);
        // Two reflections make a rotation: twice the angle between the lines of sight, the other way round.
        Vec3 before = cameraFromReference.rotation().apply(middle);
        Vec3 across = before.cross(sight);
        Vec3 orbit = across.times(across.norm() > 0 ? before.angleTo(sight) / across.norm() : 0);
        Rotation turned = Rotation.exp(orbit.times(2)).times(cameraFromReference.rotation());
        return new Pose(turned, sight.minus(turned.apply(middle)));
    }
}

package dev.loupe.api.camera;

import dev.loupe.api.math.Vec3;

/**
 * A small radial correction on top of a calibration. A bearing at an angle {@code a} from the optical axis moves
 * inwards by about {@code coefficient * a^3} radians, as if a pinhole's k1 were larger by the coefficient. Small
 * coefficients add up.
 */
public record LensBend(double coefficient) {
    public static final LensBend NONE = new LensBend(0);

    public Vec3 apply(Vec3 bearing) {
        Vec3 outwards = bearing.times(bearing.z()).minus(new Vec3(0, 0, 1));
        return bearing.minus(outwards.times(2 * coefficient * (1 - bearing.z())))
                .unit();
    }

    public LensBend plus(LensBend other) {
        return new LensBend(coefficient + other.coefficient);
    }

    /** Whether a camera has one lens to correct, unlike a rig or a panorama. */
    public static boolean suits(CameraModel camera) {
        return !(camera instanceof Rig) && !camera.project(new Vec3(0, 0, -1), new double[2]);
    }
}

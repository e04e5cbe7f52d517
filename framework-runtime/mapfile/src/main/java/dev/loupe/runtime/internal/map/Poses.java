package dev.loupe.runtime.internal.map;

import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;

/** A pose as the numbers x, y, z, qx, qy, qz, qw and scale. */
public final class Poses {
    static final int NUMBERS = 8;

    private Poses() {}

    public static double[] numbers(Similarity pose) {
        Vec3 t = pose.translation();
        double[] q = pose.rotation().quaternion();
        return new double[] {t.x(), t.y(), t.z(), q[0], q[1], q[2], q[3], pose.scale()};
    }

    public static Similarity of(double[] n) {
        return new Similarity(Rotation.ofQuaternion(n[3], n[4], n[5], n[6]), Vec3.at(n, 0), n[7]);
    }
}

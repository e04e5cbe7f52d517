package dev.loupe.exporters;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.Decimals;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Numbers between blanks, with nine decimals. */
final class Rows {
    private Rows() {}

    static String of(double... values) {
        return Arrays.stream(values).mapToObj(value -> Decimals.fixed(value, 9)).collect(Collectors.joining(" "));
    }

    /** The three rows of [R | t]. */
    static double[] matrix(Pose pose) {
        double[] r = pose.rotation().matrix();
        Vec3 t = pose.translation();
        return new double[] {r[0], r[1], r[2], t.x(), r[3], r[4], r[5], t.y(), r[6], r[7], r[8], t.z()};
    }

    /** As x, y, z, qx, qy, qz, qw. */
    static String ofPose(Pose pose) {
        Vec3 t = pose.translation();
        double[] q = pose.rotation().quaternion();
        return of(t.x(), t.y(), t.z(), q[0], q[1], q[2], q[3]);
    }
}

package dev.loupe.io.output;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Numbers as text, the same in every locale. */
public final class Numbers {
    private Numbers() {}

    /** Throws for a number that is not finite, so that none reaches a file. */
    public static String fixed(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .toPlainString();
    }

    static String row(double... values) {
        return Arrays.stream(values).mapToObj(value -> fixed(value, 9)).collect(Collectors.joining(" "));
    }

    /** As x, y, z, qx, qy, qz, qw. */
    static String pose(Pose pose) {
        Vec3 t = pose.translation();
        double[] q = pose.rotation().quaternion();
        return row(t.x(), t.y(), t.z(), q[0], q[1], q[2], q[3]);
    }

    static String colour(int rgb) {
        return (rgb >> 16) + " " + (rgb >> 8 & 0xFF) + " " + (rgb & 0xFF);
    }
}

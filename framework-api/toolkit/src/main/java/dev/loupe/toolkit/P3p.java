package dev.loupe.toolkit;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A camera's poses from three points, by Grunert's quartic in the ratio of two ranges. */
final class P3p {
    private P3p() {}

    static List<Pose> solve(List<Vec3> bearings, List<Vec3> points) {

        double a = squaredDistance(points, 1, 2);
        double b = squaredDistance(points, 0, 2);
        double c = squaredDistance(points, 0, 1);
        double cosA = bearings.get(1).dot(bearings.get(2));
        double cosB = bearings.get(0).dot(bearings.get(2));
        double cosC = bearings.get(0).dot(bearings.get(1));
        // With ranges s, u s and v s, the three cosine laws give s^2 = b / q(v), and u = top(v) / bottom(v).
        double k = (a - c) / b;
        double[] q = {1, -2 * cosB, 1};
        double[] top = {-1 - k, 2 * k * cosB, 1 - k};
        double[] bottom = {-2 * cosC, 2 * cosA};
        double[] quartic = new double[5];
        addProduct(quartic, 1, bottom, bottom);
        double[] bottomSquared = Arrays.copyOf(quartic, 3);
        addProduct(quartic, 1, top, top);
        addProduct(quartic, -2 * cosC, top, bottom);
        addProduct(quartic, -c / b, q, bottomSquared);
        Rotation triangleFromWorld =
                frameOf(points.get(0), points.get(1), points.get(2)).inverse();
        List<Pose> poses = new ArrayList<>();
        for (double v : Quartic.realRoots(quartic)) {
            double u = Quartic.evaluate(top, v) / Quartic.evaluate(bottom, v);
            double range = Math.sqrt(b / Quartic.evaluate(q, v));
            if (u > 0 && v > 0) {
                Vec3 first = bearings.get(0).times(range);
                Rotation rotation = frameOf(
                                first,
                                bearings.get(1).times(u * range),
                                bearings.get(2).times(v * range))
                        .times(triangleFromWorld);
                Vec3 translation = first.minus(rotation.apply(points.get(0)));
                if (translation.isFinite()) {
                    poses.add(new Pose(rotation, translation));
                }
            }
        }
        return poses;
    }

    /** Axes along a triangle's first side, in its plane, and across it. Not finite if it has no area. */
    private static Rotation frameOf(Vec3 first, Vec3 second, Vec3 third) {
        Vec3 along = second.minus(first).unit();
        Vec3 normal = along.cross(third.minus(first)).unit();
        return Rotation.ofColumns(along, normal.cross(along), normal);
    }

    private static double squaredDistance(List<Vec3> points, int i, int j) {
        Vec3 side = points.get(i).minus(points.get(j));
        return side.dot(side);
    }

    private static void addProduct(double[] sum, double factor, double[] first, double[] second) {
        for (int i = 0; i < first.length; i++) {
            for (int j = 0; j < second.length; j++) {
                sum[i + j] += factor * first[i] * second[j];
            }
        }
    }
}

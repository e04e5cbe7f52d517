package dev.loupe.toolkit;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Poses from the fewest correspondences that fix one, for a {@link Ransac.Estimator}. Bearings are unit vectors. */
public final class MinimalSolvers {
    private MinimalSolvers() {}

    /** Up to four camera-from-world poses that show three points along three bearings; none if they are in line. */
    public static List<Pose> p3p(List<Vec3> bearings, List<Vec3> points) {
        requirePairs(3, bearings, points);
        return P3p.solve(bearings, points);
    }

    /** Up to ten second-from-first poses with a baseline of 1, from the bearings of five points in two cameras. */
    public static List<Pose> fivePoint(List<Vec3> first, List<Vec3> second) {
        requirePairs(5, first, second);
        List<Pose> poses = new ArrayList<>();
        for (SimpleMatrix essential : FivePoint.essentials(first, second)) {
            FivePoint.factorise(essential).stream()
                    .min(Comparator.comparingDouble(pose -> IntStream.range(0, first.size())
                            .mapToDouble(i -> Triangulation.divergence(pose, first.get(i), second.get(i)))
                            .sum()))
                    .ifPresent(poses::add);
        }
        return poses;
    }

    private static void requirePairs(int count, List<Vec3> first, List<Vec3> second) {
        if (first.size() != count || second.size() != count) {
            throw new IllegalArgumentException(
                    "this solver takes " + count + " pairs, not lists of " + first.size() + " and " + second.size());
        }
    }
}

package dev.loupe.geometry;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import java.util.List;
import java.util.function.BiFunction;

/** A camera's pose against known points. */
final class AbsolutePose extends PointPoseEstimator {
    private final BiFunction<List<Vec3>, List<Vec3>, List<Pose>> minimalSolver;

    /** The minimal solver takes bearings and points. */
    AbsolutePose(PoseProblem problem, int sampleSize, BiFunction<List<Vec3>, List<Vec3>, List<Pose>> minimalSolver) {
        super(problem, sampleSize, 6);
        this.minimalSolver = minimalSolver;
    }

    @Override
    public List<Pose> fit(int[] sample) {
        return minimalSolver.apply(bearings(sample), partners(sample));
    }
}

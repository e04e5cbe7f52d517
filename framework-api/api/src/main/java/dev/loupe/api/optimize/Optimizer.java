package dev.loupe.api.optimize;

import dev.loupe.api.math.BearingError;
import java.util.List;

/**
 * Solves non-linear least-squares problems. It leaves a problem unchanged, keeps no state between calls, which may
 * come from several threads at once, and gives one problem one answer: work is bounded by steps, never by time. The
 * cost never rises, and what is fixed never moves.
 */
public interface Optimizer {
    /** Minimises the sum of the loss of each observation's squared {@link BearingError} over its squared sigma. */
    BundleSolution solve(BundleProblem problem, SolverSettings settings);

    /** Minimises the sum of the loss of each edge's error, squared and weighted by its information. */
    PoseGraphSolution solve(PoseGraph graph, SolverSettings settings);

    /**
     * Draws errors of a solved problem's cameras from their joint covariance, in which the points and the intrinsics
     * are marginalised. A draw has six numbers for each camera, as {@code Pose.stepped} takes them for its
     * camera-from-world pose. Fixed cameras or priors must hold the world frame and its unit.
     *
     * @return no draws if this optimiser cannot make them, or if the equations are singular
     */
    default List<double[]> drawPoseErrors(BundleProblem problem, Loss loss, int count, long seed) {
        return List.of();
    }

    /** Whether a bundle problem's {@link PositionPrior}s count in its cost. */
    default boolean usesPositionPriors() {
        return false;
    }
}

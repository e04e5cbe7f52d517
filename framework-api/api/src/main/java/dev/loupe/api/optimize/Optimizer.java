package dev.loupe.api.optimize;

import dev.loupe.api.math.BearingError;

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

    /** Whether a bundle problem's {@link PositionPrior}s count in its cost. */
    default boolean usesPositionPriors() {
        return false;
    }
}

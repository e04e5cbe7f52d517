package dev.loupe.ejml;

import dev.loupe.toolkit.LevenbergMarquardt;
import java.util.Optional;

/** A least-squares problem with its current estimate, as both step strategies need it. */
interface SparseProblem extends LevenbergMarquardt.Problem {
    /**
     * The normal equations at one estimate. The next solve reuses the arrays.
     *
     * @param step empty if they have no solution
     * @param descent their right-hand side: minus half the cost's gradient
     * @param diagonal without the damping
     */
    record Solved(Optional<double[]> step, double[] descent, double[] diagonal) {}

    /** Linearises, and solves the normal equations with their diagonal raised by the share {@code damping}. */
    Solved solve(double damping);

    /** {@code v' H v}, for the normal matrix H at the current estimate. */
    double curvature(double[] v);

    /** The cost after a step, which {@link #accept} then takes. */
    double costAfter(double[] step);

    @Override
    default double tryStep(double damping) {
        return solve(damping).step().map(this::costAfter).orElse(Double.POSITIVE_INFINITY);
    }
}

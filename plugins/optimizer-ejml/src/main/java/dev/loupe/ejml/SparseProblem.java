package dev.loupe.ejml;

import dev.loupe.toolkit.LevenbergMarquardt;
import java.util.Optional;

/** A least-squares problem with its current estimate, as both step strategies need it. */
interface SparseProblem extends LevenbergMarquardt.Problem {
    /** Linearises and solves, with the diagonal raised by the share {@code damping}. The next call reuses the array. */
    Optional<double[]> solve(double damping);

    /** The last solve's right-hand side: minus half the cost's gradient. */
    double[] descent();

    /** The last solve's undamped diagonal. */
    double[] diagonal();

    /** {@code v' H v}, for the normal matrix H at the current estimate. */
    double curvature(double[] v);

    /** The cost after a step, which {@link #accept} then takes. */
    double costAfter(double[] step);

    @Override
    default double tryStep(double damping) {
        return solve(damping).map(this::costAfter).orElse(Double.POSITIVE_INFINITY);
    }
}

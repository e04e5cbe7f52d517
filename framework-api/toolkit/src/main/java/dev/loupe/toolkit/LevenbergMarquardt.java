package dev.loupe.toolkit;

import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.optimize.SolverSettings;

/** The damping loop that every least-squares problem shares. */
public final class LevenbergMarquardt {
    private static final double INITIAL_DAMPING = 1e-4;
    private static final double MIN_DAMPING = 1e-12;
    private static final double MAX_DAMPING = 1e8;

    /** A problem with its current estimate. */
    public interface Problem {
        /** The cost of the current estimate. */
        double cost();

        /**
         * Solves the normal equations at the current estimate, with their diagonal raised by the share
         * {@code damping}, and returns the cost after that step: infinite if there is no solution.
         */
        double tryStep(double damping);

        /** Makes the step last tried the current estimate. */
        void accept();
    }

    private LevenbergMarquardt() {}

    /** Steps until the cost changes by less than the settings' tolerance. Their loss is the problem's to apply. */
    public static SolverReport minimise(Problem problem, SolverSettings settings) {
        double initial = problem.cost();
        double cost = initial;
        double damping = INITIAL_DAMPING;
        boolean converged = cost == 0;
        double growth = 4;
        int steps = 0;
        while (!converged && steps < settings.maxSteps() && damping < MAX_DAMPING) {
            double tried = problem.tryStep(damping);
            steps++;
            converged = Math.abs(cost - tried) <= settings.tolerance() * cost;
            if (tried < cost) {
                problem.accept();
                cost = tried;
                damping = Math.max(MIN_DAMPING, damping / 10);
                growth = 4;
            } else {
                damping *= growth;
                growth *= 4;
            }
        }
        return new SolverReport(initial, cost, steps, converged || damping >= MAX_DAMPING);
    }
}

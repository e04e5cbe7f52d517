package dev.loupe.api.optimize;

/**
 * How to solve a problem.
 *
 * @param maxSteps the most steps to try, rejected ones included
 * @param tolerance stop once a step lowers the cost by less than this share
 */
public record SolverSettings(int maxSteps, double tolerance, Loss loss) {
    /** Plain least squares, to a tolerance of a millionth. */
    public static SolverSettings steps(int maxSteps) {
        return new SolverSettings(maxSteps, 1e-6, Loss.SQUARED);
    }

    public SolverSettings withTolerance(double share) {
        return new SolverSettings(maxSteps, share, loss);
    }

    public SolverSettings withLoss(Loss robust) {
        return new SolverSettings(maxSteps, tolerance, robust);
    }
}

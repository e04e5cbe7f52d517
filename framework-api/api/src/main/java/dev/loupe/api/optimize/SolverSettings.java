package dev.loupe.api.optimize;

/**
 * How to solve a problem.
 *
 * @param maxSteps the most steps to try, rejected ones included
 * @param tolerance stop once a step lowers the cost by less than this share
 */
public record SolverSettings(int maxSteps, double tolerance, Loss loss, Method method) {
    /** How steps are chosen. */
    public enum Method {
        /** By damping the normal equations. */
        LEVENBERG_MARQUARDT,
        /** Within a trust region, between steepest descent and Gauss-Newton. */
        DOG_LEG
    }

    /** Plain least squares by Levenberg-Marquardt, to a tolerance of a millionth. */
    public static SolverSettings steps(int maxSteps) {
        return new SolverSettings(maxSteps, 1e-6, Loss.SQUARED, Method.LEVENBERG_MARQUARDT);
    }

    public SolverSettings withTolerance(double share) {
        return new SolverSettings(maxSteps, share, loss, method);
    }

    public SolverSettings withLoss(Loss robust) {
        return new SolverSettings(maxSteps, tolerance, robust, method);
    }

    public SolverSettings withMethod(Method chosen) {
        return new SolverSettings(maxSteps, tolerance, loss, chosen);
    }
}

package dev.loupe.g2o;

import dev.loupe.api.optimize.SolverSettings;

/**
 * The JNI layer: one call a problem, with flat arrays. A transform is x, y, z, a quaternion's x, y, z, w, and a scale.
 * Each call returns the initial cost, the final cost, the steps and 1 if it converged.
 */
final class NativeSolver {
    static final int TRANSFORM = 8;
    static final int FREE = 0;
    static final int ROTATION_HELD = 1;
    static final int POSE_HELD = 2;

    private NativeSolver() {}

    static double[] request(SolverSettings settings) {
        int loss = switch (settings.loss().kind()) {
            case SQUARED -> 0;
            case HUBER -> 1;
            case CAUCHY -> 2;
        };
        boolean dogLeg = settings.method() == SolverSettings.Method.DOG_LEG;
        return new double[] {
            settings.maxSteps(), settings.tolerance(), loss, settings.loss().width(), dogLeg ? 1 : 0, 0
        };
    }

    /** Asks, in place of a solution, for one number: the largest gap between a Jacobian and central differences. */
    static double[] jacobianRequest() {
        return new double[] {0, 0, 0, 1, 0, 1};
    }

    /**
     * Overwrites {@code cameras}, {@code points} and {@code intrinsics}.
     *
     * @param ends each observation's camera and point
     * @param observations each observation's bearing and sigma
     * @param intrinsics each set's six prior values and six sigmas, with a sigma of 0 for an unknown that it lacks
     * @param jacobians nothing if there is no set. Otherwise each observation's set, or -1, and for six unknowns the
     *     derivatives of its bearing and of its sigma's logarithm
     * @param priors each position prior's camera, its position, and its direction over its sigma
     */
    static native double[] bundle(
            double[] cameras,
            int[] holds,
            double[] points,
            int[] ends,
            double[] observations,
            double[] intrinsics,
            double[] jacobians,
            double[] priors,
            double[] request);

    /** Overwrites {@code nodes}. */
    static native double[] graph(
            boolean withScale,
            double[] nodes,
            int[] fixed,
            int[] ends,
            double[] measurements,
            double[] informations,
            double[] request);
}

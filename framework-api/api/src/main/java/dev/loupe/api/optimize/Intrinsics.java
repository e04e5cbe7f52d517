package dev.loupe.api.optimize;

import java.util.Arrays;

/**
 * Up to six unknowns of a camera, such as its focal length, each as a value with a standard deviation: a prior in a
 * {@link BundleProblem}, and the estimate in its solution.
 */
public final class Intrinsics {
    public static final int MOST = 6;

    private final double[] values;
    private final double[] sigmas;

    public Intrinsics(double[] values, double[] sigmas) {
        if (values.length > MOST
                || sigmas.length != values.length
                || !Arrays.stream(values).allMatch(Double::isFinite)
                || !Arrays.stream(sigmas).allMatch(sigma -> sigma > 0 && Double.isFinite(sigma))) {
            throw new IllegalArgumentException(
                    "intrinsics are up to " + MOST + " finite values with a positive sigma each, not "
                            + Arrays.toString(values) + " and " + Arrays.toString(sigmas));
        }
        this.values = values.clone();
        this.sigmas = sigmas.clone();
    }

    public int size() {
        return values.length;
    }

    public double value(int term) {
        return values[term];
    }

    /** A copy. */
    public double[] values() {
        return values.clone();
    }

    public double sigma(int term) {
        return sigmas[term];
    }
}

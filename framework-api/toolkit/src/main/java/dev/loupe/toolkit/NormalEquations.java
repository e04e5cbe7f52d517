package dev.loupe.toolkit;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The dense normal equations of a weighted least-squares problem with a few unknowns. */
public final class NormalEquations {
    /** Added to the diagonal, so that an unknown that nothing measures stays where it is. */
    private static final double RIDGE = 1e-9;

    private final int dimension;
    private final DMatrixRMaj normal;
    private final DMatrixRMaj descent;

    public NormalEquations(int dimension) {
        this.dimension = dimension;
        normal = new DMatrixRMaj(dimension, dimension);
        descent = new DMatrixRMaj(dimension, 1);
    }

    /** Adds one residual, whose derivatives by the unknowns start at {@code jacobian[offset]}. */
    public void addRow(double[] jacobian, int offset, double residual, double weight) {
        for (int i = 0; i < dimension; i++) {
            double weighted = weight * jacobian[offset + i];
            descent.data[i] -= weighted * residual;
            for (int j = 0; j <= i; j++) {
                normal.data[i * dimension + j] += weighted * jacobian[offset + j];
            }
        }
    }

    /** The least-squares step, with the diagonal raised by the share {@code damping}; empty if singular. */
    public Optional<double[]> solve(double damping) {
        DMatrixRMaj step = new DMatrixRMaj(dimension, 1);
        boolean solved = CommonOps_DDRM.solveSPD(damped(damping), descent, step);
        return solved && Double.isFinite(CommonOps_DDRM.elementSum(step)) ? Optional.of(step.data) : Optional.empty();
    }

    /** Each unknown's standard deviation, if the weights are inverse variances. */
    public double[] sigmas() {
        DMatrixRMaj covariance = damped(0);
        boolean regular = CommonOps_DDRM.invertSPD(covariance, covariance);
        double[] sigmas = new double[dimension];
        Arrays.setAll(sigmas, i -> regular ? Math.sqrt(covariance.get(i, i)) : Double.POSITIVE_INFINITY);
        return sigmas;
    }

    private DMatrixRMaj damped(double damping) {
        DMatrixRMaj full = normal.copy();
        for (int i = 0; i < dimension; i++) {
            full.set(i, i, normal.get(i, i) * (1 + damping) + RIDGE);
            for (int j = 0; j < i; j++) {
                full.set(j, i, normal.get(i, j));
            }
        }
        return full;
    }
}

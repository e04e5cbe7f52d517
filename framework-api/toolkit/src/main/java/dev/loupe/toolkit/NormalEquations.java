package dev.loupe.toolkit;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The dense normal equations of a few unknowns. */
public final class NormalEquations {
    private final int dimension;
    private final DMatrixRMaj normal;
    private final DMatrixRMaj descent;

    public NormalEquations(int dimension) {
        this.dimension = dimension;
        normal = new DMatrixRMaj(dimension, dimension);
        descent = new DMatrixRMaj(dimension, 1);
    }

    public void addRow(double[] jacobian, int offset, double residual, double weight) {
        for (int i = 0; i < dimension; i++) {
            double weighted = weight * jacobian[offset + i];
            descent.data[i] -= weighted * residual;
            for (int j = 0; j <= i; j++) {
                normal.data[i * dimension + j] += weighted * jacobian[offset + j];
            }
        }
    }

    /** The step with the diagonal raised by the share {@code damping}. An unknown that nothing measures stays where it is. */
    public Optional<double[]> solve(double damping) {
        for (int i = 0; i < dimension; i++) {
            normal.set(i, i, normal.get(i, i) * (1 + damping) + 1e-9);
            for (int j = 0; j < i; j++) {
                normal.set(j, i, normal.get(i, j));
            }
        }
        DMatrixRMaj step = new DMatrixRMaj(dimension, 1);
        return CommonOps_DDRM.solveSPD(normal, descent, step) && Double.isFinite(CommonOps_DDRM.elementSum(step))
                ? Optional.of(step.data)
                : Optional.empty();
    }
}

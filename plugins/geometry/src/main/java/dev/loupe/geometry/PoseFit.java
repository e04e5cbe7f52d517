package dev.loupe.geometry;

import dev.loupe.api.math.Pose;
import dev.loupe.api.optimize.SolverSettings;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Refines one pose over a few parameters, with dense normal equations. */
abstract class PoseFit implements LevenbergMarquardt.Problem {
    private static final SolverSettings SETTINGS = SolverSettings.steps(10).withTolerance(1e-4);

    private final int dimension;
    private final DMatrixRMaj normal;
    private final DMatrixRMaj gradient;
    private Pose current;
    private Pose tried;

    PoseFit(Pose start, int dimension) {
        this.dimension = dimension;
        normal = new DMatrixRMaj(dimension, dimension);
        gradient = new DMatrixRMaj(dimension, 1);
        current = start;
        tried = start;
    }

    abstract double cost(Pose pose);

    @Override
    public final double cost() {
        return cost(current);
    }

    /** Calls {@link #addRow} for each residual. */
    abstract void linearise(Pose pose);

    abstract Pose stepped(Pose pose, double[] step);

    final void addRow(double[] jacobian, int offset, double residual, double weight) {
        for (int i = 0; i < dimension; i++) {
            double weighted = weight * jacobian[offset + i];
            gradient.data[i] -= weighted * residual;
            for (int j = 0; j < dimension; j++) {
                normal.data[i * dimension + j] += weighted * jacobian[offset + j];
            }
        }
    }

    final Pose solve() {
        LevenbergMarquardt.minimise(this, SETTINGS);
        return current;
    }

    @Override
    public final double tryStep(double damping) {
        normal.zero();
        gradient.zero();
        linearise(current);
        for (int i = 0; i < dimension; i++) {
            normal.data[i * dimension + i] *= 1 + damping;
        }
        DMatrixRMaj step = new DMatrixRMaj(dimension, 1);
        if (!CommonOps_DDRM.solveSPD(normal, gradient, step)) {
            return Double.POSITIVE_INFINITY;
        }
        tried = stepped(current, step.data);
        return cost(tried);
    }

    @Override
    public final void accept() {
        current = tried;
    }
}

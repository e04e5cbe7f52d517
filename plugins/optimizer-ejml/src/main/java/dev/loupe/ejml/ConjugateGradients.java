package dev.loupe.ejml;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Solves a positive definite system with the factor of a like one as the preconditioner. */
final class ConjugateGradients {
    /** The share of the model's fall in cost that a solution may miss. */
    private static final double TOLERANCE = 1e-7;

    private ConjugateGradients() {}

    /** Empty if it has not converged in {@code maxSteps}. */
    static Optional<double[]> solve(
            UnaryOperator<double[]> matrix, UnaryOperator<double[]> preconditioner, double[] target, int maxSteps) {
        double[] solution = new double[target.length];
        double[] residual = target.clone();
        double[] direction = preconditioner.apply(residual);
        double remaining = dot(residual, direction);
        double gained = 0;
        for (int step = 0; step < maxSteps; step++) {
            double[] product = matrix.apply(direction);
            double length = remaining / dot(direction, product);
            if (!(length > 0)) {
                break;
            }
            add(solution, length, direction);
            add(residual, -length, product);
            gained += length * remaining;

            double[] next = preconditioner.apply(residual);
            double before = remaining;
            remaining = dot(residual, next);
            if (remaining <= TOLERANCE * gained) {
                return Optional.of(solution);
            }
            add(next, remaining / before, direction);
            direction = next;
        }
        return Optional.empty();
    }

    private static double dot(double[] u, double[] v) {
        return CommonOps_DDRM.dot(DMatrixRMaj.wrap(u.length, 1, u), DMatrixRMaj.wrap(v.length, 1, v));
    }

    private static void add(double[] sum, double factor, double[] v) {
        CommonOps_DDRM.addEquals(DMatrixRMaj.wrap(sum.length, 1, sum), factor, DMatrixRMaj.wrap(v.length, 1, v));
    }
}

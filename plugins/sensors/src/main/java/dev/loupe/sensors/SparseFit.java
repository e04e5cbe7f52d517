package dev.loupe.sensors;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/**
 * Linear least squares in many unknowns, each of which meets only a few that are numbered near it, and some last ones.
 */
final class SparseFit {
    private final int unknowns;
    private final DMatrixSparseTriplet terms;
    private final DoubleStream.Builder targets = DoubleStream.builder();
    private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver =
            LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);
    private int rows;
    private double weight;

    SparseFit(int unknowns) {
        this.unknowns = unknowns;
        terms = new DMatrixSparseTriplet(Integer.MAX_VALUE, unknowns, 32 * unknowns);
    }

    /** Begins an equation, whose terms follow. */
    SparseFit equation(double target, double sigma) {
        rows++;
        weight = 1 / sigma;
        targets.add(weight * target);
        return this;
    }

    /** An unknown may have one term in an equation. */
    SparseFit term(int unknown, double factor) {
        terms.addItem(rows - 1, unknown, weight * factor);
        return this;
    }

    /** Empty if the equations leave something open. Call it once. */
    Optional<double[]> solve() {
        terms.numRows = rows;
        DMatrixSparseCSC matrix = DConvertMatrixStruct.convert(terms, new DMatrixSparseCSC(rows, unknowns));
        DMatrixSparseCSC transposed = CommonOps_DSCC.transpose(matrix, null, null);
        DMatrixSparseCSC normal = CommonOps_DSCC.mult(transposed, matrix, null);
        normal.sortIndices(null);
        DMatrixRMaj descent =
                CommonOps_DSCC.mult(transposed, new DMatrixRMaj(targets.build().toArray()), null);
        return solver.setA(normal) ? Optional.of(covarianceTimes(descent).data) : Optional.empty();
    }

    /** The variance of a weighted sum of the solved unknowns. */
    double variance(double[] weights) {
        DMatrixRMaj vector = new DMatrixRMaj(weights);
        return CommonOps_DDRM.dot(vector, covarianceTimes(vector));
    }

    private DMatrixRMaj covarianceTimes(DMatrixRMaj vector) {
        DMatrixRMaj product = new DMatrixRMaj(unknowns, 1);
        solver.solve(vector, product);
        return product;
    }
}

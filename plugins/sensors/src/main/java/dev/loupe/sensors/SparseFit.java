package dev.loupe.sensors;

import dev.loupe.api.math.Vec3;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/** Linear least squares in many unknowns, each of which meets only a few numbered near it, and some last ones. */
final class SparseFit {
    /** A measured sum of unknowns. {@code terms} has the factor of each. */
    record Equation(double target, double sigma, Map<Integer, Double> terms) {
        Equation(double target, double sigma) {
            this(target, sigma, new TreeMap<>());
        }

        Equation term(int unknown, double factor) {
            terms.put(unknown, factor);
            return this;
        }

        /** For three unknowns in a row. */
        Equation terms(int first, Vec3 factors) {
            return term(first, factors.x()).term(first + 1, factors.y()).term(first + 2, factors.z());
        }

        /** In sigmas. */
        double error(double[] values) {
            double error = -target;
            for (Map.Entry<Integer, Double> term : terms.entrySet()) {
                error += term.getValue() * values[term.getKey()];
            }
            return error / sigma;
        }
    }

    private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver =
            LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);

    /** Empty if the equations leave something open. */
    Optional<double[]> solve(int unknowns, List<Equation> equations) {
        DMatrixSparseTriplet terms = new DMatrixSparseTriplet(equations.size(), unknowns, 32 * unknowns);
        double[] descent = new double[unknowns];
        for (int row = 0; row < equations.size(); row++) {
            Equation equation = equations.get(row);
            for (Map.Entry<Integer, Double> term : equation.terms().entrySet()) {
                double slope = term.getValue() / equation.sigma();
                terms.addItem(row, term.getKey(), slope);
                descent[term.getKey()] += slope * equation.target() / equation.sigma();
            }
        }
        DMatrixSparseCSC matrix = DConvertMatrixStruct.convert(terms, (DMatrixSparseCSC) null);
        DMatrixSparseCSC normal = CommonOps_DSCC.mult(CommonOps_DSCC.transpose(matrix, null, null), matrix, null);
        normal.sortIndices(null);
        return solver.setA(normal) ? Optional.of(covarianceTimes(descent).data) : Optional.empty();
    }

    /** The variance of a weighted sum of the unknowns last solved. */
    double variance(double[] weights) {
        return CommonOps_DDRM.dot(new DMatrixRMaj(weights), covarianceTimes(weights));
    }

    private DMatrixRMaj covarianceTimes(double[] vector) {
        DMatrixRMaj product = new DMatrixRMaj(vector.length, 1);
        solver.solve(new DMatrixRMaj(vector), product);
        return product;
    }
}

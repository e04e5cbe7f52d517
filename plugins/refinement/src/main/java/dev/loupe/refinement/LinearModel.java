package dev.loupe.refinement;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Loss;
import dev.loupe.geometry.NormalEquations;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An adjustment's residuals, in sigmas, as a linear function of a few further unknowns.
 *
 * @param slopes for each unknown, the derivative of each residual
 */
record LinearModel(List<Vec3> residuals, List<List<Vec3>> slopes) {
    private static final Loss LOSS = new Loss(Loss.Kind.CAUCHY, 1);
    private static final int REWEIGHTINGS = 8;

    /** Values of the unknowns, and the robust cost that they leave. */
    record Fit(double[] values, double cost) {
        /** Whether it takes at least a share off the other's cost. */
        boolean beats(Fit other, double share) {
            return cost < (1 - share) * other.cost;
        }
    }

    /** Fits the first {@code free} unknowns, and holds the rest as they start. */
    Fit fit(double[] start, int free) {
        double[] values = start.clone();
        for (int round = 0; free > 0 && round < REWEIGHTINGS; round++) {
            NormalEquations equations = new NormalEquations(free);
            double[][] rows = new double[3][free];
            for (int o = 0; o < residuals.size(); o++) {
                for (int j = 0; j < free; j++) {
                    Vec3 slope = slopes.get(j).get(o);
                    rows[0][j] = slope.x();
                    rows[1][j] = slope.y();
                    rows[2][j] = slope.z();
                }
                Vec3 residual = residual(o, values);
                double weight = LOSS.weight(residual.dot(residual));
                equations.addRow(rows[0], 0, residual.x(), weight);
                equations.addRow(rows[1], 0, residual.y(), weight);
                equations.addRow(rows[2], 0, residual.z(), weight);
            }
            equations.solve(0).ifPresent(step -> IntStream.range(0, free).forEach(j -> values[j] += step[j]));
        }
        return new Fit(
                values,
                IntStream.range(0, residuals.size())
                        .mapToObj(o -> residual(o, values))
                        .mapToDouble(residual -> LOSS.cost(residual.dot(residual)))
                        .sum());
    }

    private Vec3 residual(int observation, double[] values) {
        Vec3 residual = residuals.get(observation);
        for (int j = 0; j < values.length; j++) {
            residual = residual.plus(slopes.get(j).get(observation).times(values[j]));
        }
        return residual;
    }
}

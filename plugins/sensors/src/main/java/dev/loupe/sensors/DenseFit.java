package dev.loupe.sensors;

import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.toolkit.LevenbergMarquardt;
import dev.loupe.toolkit.NormalEquations;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Least squares in a few unknowns, which start at 0 and are of about unit size. The derivatives are central
 * differences.
 */
final class DenseFit implements LevenbergMarquardt.Problem {
    private static final double PROBE = 1e-5;

    private final UnaryOperator<double[]> errors;
    private double[] values;
    private double[] tried;

    /** Solves at once. {@code errors} gives each in sigmas. */
    DenseFit(int unknowns, UnaryOperator<double[]> errors) {
        this.errors = errors;
        values = new double[unknowns];
        tried = values;
        LevenbergMarquardt.minimise(this, SolverSettings.steps(20).withTolerance(1e-5));
    }

    /** The error whose square is the Cauchy loss of this one. */
    static double robust(double error, double width) {
        return Math.copySign(Math.sqrt(new Loss(Loss.Kind.CAUCHY, width).cost(error * error)), error);
    }

    double[] values() {
        return values.clone();
    }

    /** The standard deviation of each unknown. */
    double[] sigmas() {
        return normalEquations().sigmas();
    }

    private NormalEquations normalEquations() {
        double[] residuals = errors.apply(values);
        double[] jacobian = new double[residuals.length * values.length];
        for (int k = 0; k < values.length; k++) {
            double[] probed = values.clone();
            probed[k] = values[k] + PROBE;
            double[] above = errors.apply(probed);
            probed[k] = values[k] - PROBE;
            double[] below = errors.apply(probed);
            for (int row = 0; row < residuals.length; row++) {
                jacobian[row * values.length + k] = (above[row] - below[row]) / (2 * PROBE);
            }
        }
        NormalEquations equations = new NormalEquations(values.length);
        for (int row = 0; row < residuals.length; row++) {
            equations.addRow(jacobian, row * values.length, residuals[row], 1);
        }
        return equations;
    }

    static double cost(double[] errors) {
        return Arrays.stream(errors).map(error -> error * error).sum();
    }

    @Override
    public double cost() {
        return cost(errors.apply(values));
    }

    @Override
    public double tryStep(double damping) {
        Optional<double[]> step = normalEquations().solve(damping);
        if (step.isEmpty()) {
            return Double.POSITIVE_INFINITY;
        }
        tried = step.get();
        Arrays.setAll(tried, k -> values[k] + tried[k]);
        return cost(errors.apply(tried));
    }

    @Override
    public void accept() {
        values = tried;
    }
}

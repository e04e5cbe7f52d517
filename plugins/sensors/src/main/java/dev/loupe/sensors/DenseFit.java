package dev.loupe.sensors;

import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.toolkit.LevenbergMarquardt;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Least squares in a few unknowns, which start at 0 and are of about unit size. The derivatives are central differences. */
final class DenseFit implements LevenbergMarquardt.Problem {
    private static final double PROBE = 1e-5;

    /** Keeps the normal matrix invertible where nothing measures an unknown. */
    private static final double TRACE = 1e-9;

    private final UnaryOperator<double[]> errors;
    private SimpleMatrix values;
    private SimpleMatrix tried;

    /** Solves at once. {@code errors} gives each in sigmas. */
    DenseFit(int unknowns, UnaryOperator<double[]> errors) {
        this.errors = errors;
        values = new SimpleMatrix(unknowns, 1);
        tried = values;
        LevenbergMarquardt.minimise(this, SolverSettings.steps(20).withTolerance(1e-5));
    }

    /** The error whose square is the Cauchy loss of this one. */
    static double robust(double error, double width) {
        return Math.copySign(Math.sqrt(new Loss(Loss.Kind.CAUCHY, width).cost(error * error)), error);
    }

    double[] values() {
        return values.getDDRM().data.clone();
    }

    /** The standard deviation of each unknown. */
    double[] sigmas() {
        return normal(jacobian(), 0).invert().diag().elementPower(0.5).getDDRM().data;
    }

    private SimpleMatrix errorsAt(SimpleMatrix at) {
        return new SimpleMatrix(errors.apply(at.getDDRM().data));
    }

    private SimpleMatrix jacobian() {
        int unknowns = values.getNumRows();
        SimpleMatrix[] columns = IntStream.range(0, unknowns)
                .mapToObj(k -> {
                    SimpleMatrix probe =
                            SimpleMatrix.identity(unknowns).getColumn(k).scale(PROBE);
                    return errorsAt(values.plus(probe))
                            .minus(errorsAt(values.minus(probe)))
                            .divide(2 * PROBE);
                })
                .toArray(SimpleMatrix[]::new);
        return columns[0].concatColumns(Arrays.copyOfRange(columns, 1, unknowns));
    }

    private static SimpleMatrix normal(SimpleMatrix jacobian, double damping) {
        SimpleMatrix normal = jacobian.transpose().mult(jacobian);
        IntStream.range(0, normal.getNumRows())
                .forEach(i -> normal.set(i, i, (1 + damping + TRACE) * normal.get(i, i) + TRACE));
        return normal;
    }

    @Override
    public double cost() {
        return Math.pow(errorsAt(values).normF(), 2);
    }

    @Override
    public double tryStep(double damping) {
        SimpleMatrix jacobian = jacobian();
        tried = values.minus(
                normal(jacobian, damping).solve(jacobian.transpose().mult(errorsAt(values))));
        return Math.pow(errorsAt(tried).normF(), 2);
    }

    @Override
    public void accept() {
        values = tried;
    }
}

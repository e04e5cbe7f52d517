package dev.loupe.ejml;

import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.optimize.SolverSettings;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Powell's trust-region method: steps along the path from steepest descent to Gauss-Newton. A rejected step costs no
 * new factorisation. Lengths are measured by the normal matrix's diagonal, so no parameter's unit matters.
 */
final class DogLeg {
    /** Just enough to factorise a problem whose gauge is free. */
    static final double DAMPING = 1e-9;

    private static final double MIN_RADIUS = 1e-12;

    /** {@code promised} is the fall in cost by the linear model. */
    private record Step(double[] values, double promised) {}

    private final SparseProblem problem;
    private final SparseProblem.Solved equations;
    private final double[] newton;
    private double @Nullable [] cauchy;

    /** The path at the problem's current estimate. */
    private DogLeg(SparseProblem problem) {
        this.problem = problem;
        equations = problem.solve(DAMPING);
        newton = equations.step().orElseGet(this::cauchy);
    }

    static SolverReport minimise(SparseProblem problem, SolverSettings settings) {
        double initial = problem.cost();
        double cost = initial;
        double radius = Double.POSITIVE_INFINITY;
        boolean converged = cost == 0;
        int steps = 0;
        DogLeg path = null;
        while (!converged && steps < settings.maxSteps()) {
            path = path == null ? new DogLeg(problem) : path;
            Step step = path.within(radius);
            double tried = problem.costAfter(step.values());
            double kept = (cost - tried) / step.promised();
            double length = Math.sqrt(path.inner(step.values(), step.values()));
            radius = kept > 0.75 ? Math.max(radius, 3 * length) : (kept > 0.25 ? radius : length / 4);
            steps++;
            converged = Math.abs(cost - tried) <= settings.tolerance() * cost || !(radius > MIN_RADIUS);
            if (tried < cost) {
                problem.accept();
                cost = tried;
                path = null;
            }
        }
        return new SolverReport(initial, cost, steps, converged);
    }

    /** It costs a pass over the problem, and most steps are Gauss-Newton's alone. */
    private double[] cauchy() {
        if (cauchy == null) {
            double[] scales = equations.diagonal();
            double[] downhill = new double[scales.length];
            Arrays.setAll(downhill, i -> scales[i] > 0 ? equations.descent()[i] / scales[i] : 0);
            double length = gain(downhill) / Math.max(problem.curvature(downhill), Double.MIN_NORMAL);
            cauchy = Arrays.stream(downhill).map(value -> value * length).toArray();
        }
        return cauchy;
    }

    /** The farthest point of the path within a radius. */
    private Step within(double radius) {
        double nn = inner(newton, newton);
        if (nn <= radius * radius) {
            return new Step(newton, gain(newton));
        }
        double cc = inner(cauchy(), cauchy());
        if (cc >= radius * radius) {
            return mix(radius / Math.sqrt(cc), 0);
        }
        double cn = inner(cauchy(), newton);
        double leg = cc - 2 * cn + nn;
        double share = (cc - cn + Math.sqrt((cc - cn) * (cc - cn) + leg * (radius * radius - cc))) / leg;
        return mix(1 - share, share);
    }

    /** The promise needs no product with H, since H times the Newton step is the descent. */
    private Step mix(double a, double b) {
        double[] values = new double[newton.length];
        Arrays.setAll(values, i -> a * cauchy()[i] + b * newton[i]);
        return new Step(values, a * (2 - a - 2 * b) * gain(cauchy()) + b * (2 - b) * gain(newton));
    }

    private double inner(double[] u, double[] v) {
        double[] diagonal = equations.diagonal();
        return IntStream.range(0, u.length)
                .mapToDouble(i -> u[i] * diagonal[i] * v[i])
                .sum();
    }

    private double gain(double[] step) {
        return CommonOps_DDRM.dot(
                DMatrixRMaj.wrap(step.length, 1, step), DMatrixRMaj.wrap(step.length, 1, equations.descent()));
    }
}

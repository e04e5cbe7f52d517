package dev.loupe.ejml;

import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.optimize.SolverSettings;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Powell's trust-region method: steps along the path from steepest descent to Gauss-Newton. A rejected step costs no
 * new factorisation. Lengths are measured by the normal matrix's diagonal, so no parameter's unit matters.
 */
final class DogLeg {
    /** Just enough to factorise a problem whose gauge is free. */
    static final double DAMPING = 1e-9;

    private static final double MIN_RADIUS = 1e-12;

    /** The two steps at one estimate; any step is {@code a * cauchy + b * newton}. */
    private static final class Path {
        private final SparseProblem problem;
        private final double[] newton;
        private final double[] diagonal;
        private final double newtonGain;
        private double @Nullable [] cauchy;

        Path(SparseProblem problem) {
            this.problem = problem;
            Optional<double[]> solved = problem.solve(DAMPING);
            diagonal = problem.diagonal();
            newton = solved.orElseGet(this::cauchy);
            newtonGain = dot(newton, problem.descent());
        }

        /** It costs a pass over the problem, and most steps are Gauss-Newton's alone. */
        private double[] cauchy() {
            if (cauchy == null) {
                double[] descent = problem.descent();
                double[] scales = problem.diagonal();
                double[] downhill = IntStream.range(0, descent.length)
                        .mapToDouble(i -> scales[i] > 0 ? descent[i] / scales[i] : 0)
                        .toArray();
                double length = dot(downhill, descent) / Math.max(problem.curvature(downhill), Double.MIN_NORMAL);
                cauchy = Arrays.stream(downhill).map(value -> value * length).toArray();
            }
            return cauchy;
        }

        double inner(double[] u, double[] v) {
            return IntStream.range(0, u.length)
                    .mapToDouble(i -> u[i] * diagonal[i] * v[i])
                    .sum();
        }

        /** The {@code a} and {@code b} of the farthest point of the path within a radius. */
        double[] mixWithin(double radius) {
            double nn = inner(newton, newton);
            if (nn <= radius * radius) {
                return new double[] {0, 1};
            }
            double cc = inner(cauchy(), cauchy());
            double cn = inner(cauchy(), newton);
            if (cc >= radius * radius) {
                return new double[] {radius / Math.sqrt(cc), 0};
            }
            double leg = cc - 2 * cn + nn;
            double share = (cc - cn + Math.sqrt((cc - cn) * (cc - cn) + leg * (radius * radius - cc))) / leg;
            return new double[] {1 - share, share};
        }

        double[] step(double[] mix) {
            return mix[0] == 0
                    ? newton.clone()
                    : IntStream.range(0, newton.length)
                            .mapToDouble(i -> mix[0] * cauchy()[i] + mix[1] * newton[i])
                            .toArray();
        }

        /** The fall in cost that the linear model promises; H times the Newton step is the descent. */
        double promised(double[] mix) {
            double cauchyGain = mix[0] == 0 ? 0 : dot(cauchy(), problem.descent());
            return mix[0] * (2 - mix[0] - 2 * mix[1]) * cauchyGain + mix[1] * (2 - mix[1]) * newtonGain;
        }
    }

    private DogLeg() {}

    static SolverReport minimise(SparseProblem problem, SolverSettings settings) {
        double initial = problem.cost();
        double cost = initial;
        double radius = Double.POSITIVE_INFINITY;
        boolean converged = cost == 0;
        int steps = 0;
        Path path = null;
        while (!converged && steps < settings.maxSteps()) {
            path = path == null ? new Path(problem) : path;
            double[] mix = path.mixWithin(radius);
            double[] step = path.step(mix);
            double tried = problem.costAfter(step);
            double kept = (cost - tried) / path.promised(mix);
            double length = Math.sqrt(path.inner(step, step));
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

    private static double dot(double[] u, double[] v) {
        return VectorVectorMult_DDRM.innerProd(DMatrixRMaj.wrap(u.length, 1, u), DMatrixRMaj.wrap(v.length, 1, v));
    }
}

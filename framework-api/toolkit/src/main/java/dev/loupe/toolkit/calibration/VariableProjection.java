package dev.loupe.toolkit.calibration;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.IntrinsicsJacobian;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.toolkit.NormalEquations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Solves for intrinsics with an optimiser that does not know of them. The problem is adjusted once with each unknown
 * nudged, and the changes of the residuals are the Jacobian. {@code plain} is its solution with all intrinsics at 0.
 */
record VariableProjection(Optimizer optimizer, SolverSettings settings, BundleProblem problem, BundleSolution plain) {
    /** How far a nudge moves the bearings. */
    private static final double NUDGE_SIGMAS = 1;

    private static final int STEPS_PER_NUDGE = 3;
    private static final int REWEIGHTINGS = 8;

    private record Unknown(int set, int term, double prior, double priorSigma) {}

    BundleSolution solve() {
        List<Unknown> unknowns = new ArrayList<>();
        for (int set = 0; set < problem.intrinsics().size(); set++) {
            Intrinsics prior = problem.intrinsics().get(set);
            for (int term = 0; term < prior.size(); term++) {
                unknowns.add(new Unknown(set, term, prior.value(term), prior.sigma(term)));
            }
        }
        double[] values = new double[unknowns.size()];
        Vec3[] residuals = residuals(values);
        Vec3[][] slopes = new Vec3[values.length][residuals.length];
        for (int j = 0; j < values.length; j++) {
            double nudge = nudgeOf(unknowns.get(j));
            double[] nudged = new double[values.length];
            nudged[j] = nudge;
            Vec3[] changed = residuals(nudged);
            Arrays.setAll(slopes[j], o -> changed[o].minus(residuals[o]).times(1 / nudge));
        }
        double[] sigmas = {};
        for (int round = 0; round < REWEIGHTINGS && values.length > 0; round++) {
            NormalEquations equations = linearise(unknowns, residuals, slopes, values);
            double[] step = equations.solve(0).orElse(new double[values.length]);
            Arrays.setAll(values, j -> values[j] + step[j]);
            sigmas = equations.sigmas();
        }
        return solution(unknowns, values, sigmas);
    }

    private BundleSolution solution(List<Unknown> unknowns, double[] values, double[] sigmas) {
        BundleSolution last = optimizer.solve(heldAt(values), settings);
        List<Pose> poses = IntStream.range(0, problem.cameraCount())
                .mapToObj(last::cameraFromWorld)
                .toList();
        double[] points = new double[3 * problem.pointCount()];
        for (int point = 0; point < problem.pointCount(); point++) {
            last.point(point).store(points, point);
        }
        double cost = last.report().finalCost();
        for (int j = 0; j < values.length; j++) {
            cost += Math.pow((values[j] - unknowns.get(j).prior) / unknowns.get(j).priorSigma, 2);
        }
        List<Intrinsics> intrinsics = IntStream.range(0, problem.intrinsics().size())
                .mapToObj(set -> new Intrinsics(bySet(values)[set], bySet(sigmas)[set]))
                .toList();
        SolverReport end = last.report();
        SolverReport report = new SolverReport(plain.report().initialCost(), cost, end.steps(), end.converged());
        return new BundleSolution(poses, points, report, intrinsics);
    }

    /** The linear model at some values, with the loss's weights there. */
    private NormalEquations linearise(List<Unknown> unknowns, Vec3[] residuals, Vec3[][] slopes, double[] values) {
        int count = values.length;
        NormalEquations equations = new NormalEquations(count);
        for (int j = 0; j < count; j++) {
            double[] row = new double[count];
            row[j] = 1;
            equations.addRow(row, 0, values[j] - unknowns.get(j).prior, Math.pow(unknowns.get(j).priorSigma, -2));
        }
        double[] rows = new double[3 * count];
        for (int o = 0; o < residuals.length; o++) {
            Vec3 residual = residuals[o];
            for (int j = 0; j < count; j++) {
                Vec3 slope = slopes[j][o];
                residual = residual.plus(slope.times(values[j]));
                rows[j] = slope.x();
                rows[count + j] = slope.y();
                rows[2 * count + j] = slope.z();
            }
            double weight = settings.loss().weight(residual.dot(residual));
            equations.addRow(rows, 0, residual.x(), weight);
            equations.addRow(rows, count, residual.y(), weight);
            equations.addRow(rows, 2 * count, residual.z(), weight);
        }
        return equations;
    }

    private double nudgeOf(Unknown unknown) {
        DoubleSummaryStatistics sigmas = new DoubleSummaryStatistics();
        for (int o = 0; o < problem.observationCount(); o++) {
            IntrinsicsJacobian lens = problem.intrinsicsJacobian(o).orElse(null);
            if (lens != null && lens.set() == unknown.set()) {
                sigmas.accept(lens.ofBearing().get(unknown.term()).norm() / problem.sigma(o));
            }
        }
        return Math.min(unknown.priorSigma, NUDGE_SIGMAS / sigmas.getAverage());
    }

    /** Splits a number for each unknown into the sets of intrinsics. */
    private double[][] bySet(double[] flat) {
        double[][] sets = new double[problem.intrinsics().size()][];
        for (int set = 0, start = 0; set < sets.length; set++) {
            sets[set] = Arrays.copyOfRange(
                    flat, start, start + problem.intrinsics().get(set).size());
            start += sets[set].length;
        }
        return sets;
    }

    /** Each observation's chord, in sigmas, after a short adjustment at some values. */
    private Vec3[] residuals(double[] values) {
        BundleProblem held = heldAt(values);
        BundleSolution solution =
                optimizer.solve(held, new SolverSettings(STEPS_PER_NUDGE, 0, settings.loss(), settings.method()));
        Vec3[] residuals = new Vec3[held.observationCount()];
        for (int o = 0; o < residuals.length; o++) {
            Vec3 point = solution.cameraFromWorld(held.cameraOf(o)).apply(solution.point(held.pointOf(o)));
            residuals[o] = point.unit().minus(held.bearing(o)).times(1 / held.sigma(o));
        }
        return residuals;
    }

    private BundleProblem heldAt(double[] flat) {
        double[][] values = bySet(flat);
        BundleProblem held = new BundleProblem();
        IntStream.range(0, problem.cameraCount())
                .forEach(camera -> held.addCamera(plain.cameraFromWorld(camera), problem.isFixed(camera)));
        IntStream.range(0, problem.pointCount()).forEach(point -> held.addPoint(plain.point(point)));
        for (int o = 0; o < problem.observationCount(); o++) {
            IntrinsicsJacobian lens = problem.intrinsicsJacobian(o).orElse(null);
            Vec3 bearing = problem.bearing(o);
            double sigma = problem.sigma(o);
            if (lens != null) {
                bearing = lens.moved(bearing, values[lens.set()]).unit();
                sigma *= lens.sigmaFactor(values[lens.set()]);
            }
            held.addObservation(problem.cameraOf(o), problem.pointOf(o), bearing, sigma);
        }
        return held;
    }
}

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
 * nudged, and the changes of the residuals are the Jacobian.
 */
record VariableProjection(Optimizer optimizer, SolverSettings settings, BundleProblem problem) {
    /** How far a nudge moves the bearings. */
    private static final double NUDGE_SIGMAS = 1;

    private static final int STEPS_PER_NUDGE = 3;
    private static final int REWEIGHTINGS = 8;

    private record Unknown(int set, int term) {}

    /** From the optimiser's answer with all intrinsics at 0. */
    BundleSolution solve(BundleSolution plain) {
        List<Unknown> unknowns = IntStream.range(0, problem.intrinsics().size())
                .boxed()
                .flatMap(set -> IntStream.range(0, problem.intrinsics().get(set).size())
                        .mapToObj(term -> new Unknown(set, term)))
                .toList();
        SolverSettings few = new SolverSettings(STEPS_PER_NUDGE, 0, settings.loss(), settings.method());
        List<Vec3> residuals = residuals(valuesOf(unknowns, new double[unknowns.size()]), plain, few);
        List<List<Vec3>> slopes = new ArrayList<>();
        for (Unknown unknown : unknowns) {
            double[] values = new double[unknowns.size()];
            double nudge = nudgeOf(unknown);
            values[slopes.size()] = nudge;
            List<Vec3> changed = residuals(valuesOf(unknowns, values), plain, few);
            slopes.add(IntStream.range(0, changed.size())
                    .mapToObj(o -> changed.get(o).minus(residuals.get(o)).times(1 / nudge))
                    .toList());
        }
        double[] values = new double[unknowns.size()];
        double[] sigmas = {};
        for (int round = 0; round < REWEIGHTINGS && values.length > 0; round++) {
            NormalEquations equations = linearise(unknowns, residuals, slopes, values);
            double[] step = equations.solve(0).orElse(new double[values.length]);
            Arrays.setAll(values, j -> values[j] + step[j]);
            sigmas = equations.sigmas();
        }
        return solution(unknowns, values, valuesOf(unknowns, sigmas), plain);
    }

    private BundleSolution solution(List<Unknown> unknowns, double[] values, double[][] sigmas, BundleSolution plain) {
        double[][] found = valuesOf(unknowns, values);
        BundleSolution last = optimizer.solve(at(found, plain), settings);
        double[] points = new double[3 * problem.pointCount()];
        IntStream.range(0, problem.pointCount())
                .forEach(point -> last.point(point).store(points, point));
        double priorCost = IntStream.range(0, values.length)
                .mapToDouble(j -> Math.pow(offPrior(unknowns.get(j), values[j]) / priorSigma(unknowns.get(j)), 2))
                .sum();
        SolverReport report = last.report();
        List<Pose> poses = IntStream.range(0, problem.cameraCount())
                .mapToObj(last::cameraFromWorld)
                .toList();
        List<Intrinsics> intrinsics = IntStream.range(0, found.length)
                .mapToObj(set -> new Intrinsics(found[set], sigmas[set]))
                .toList();
        report = new SolverReport(
                plain.report().initialCost(), report.finalCost() + priorCost, report.steps(), report.converged());
        return new BundleSolution(poses, points, report, intrinsics);
    }

    /** The linear model at some values, with the loss's weights there. */
    private NormalEquations linearise(
            List<Unknown> unknowns, List<Vec3> residuals, List<List<Vec3>> slopes, double[] values) {
        int count = values.length;
        NormalEquations equations = new NormalEquations(count);
        for (int j = 0; j < count; j++) {
            double[] row = new double[count];
            row[j] = 1;
            equations.addRow(row, 0, offPrior(unknowns.get(j), values[j]), Math.pow(priorSigma(unknowns.get(j)), -2));
        }
        double[] rows = new double[3 * count];
        for (int o = 0; o < residuals.size(); o++) {
            Vec3 residual = residuals.get(o);
            for (int j = 0; j < count; j++) {
                Vec3 slope = slopes.get(j).get(o);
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

    private double priorSigma(Unknown unknown) {
        return problem.intrinsics().get(unknown.set()).sigma(unknown.term());
    }

    private double offPrior(Unknown unknown, double value) {
        return value - problem.intrinsics().get(unknown.set()).value(unknown.term());
    }

    private double nudgeOf(Unknown unknown) {
        DoubleSummaryStatistics sigmas = new DoubleSummaryStatistics();
        for (int o = 0; o < problem.observationCount(); o++) {
            IntrinsicsJacobian lens = problem.intrinsicsJacobian(o).orElse(null);
            if (lens != null && lens.set() == unknown.set()) {
                sigmas.accept(lens.ofBearing().get(unknown.term()).norm() / problem.sigma(o));
            }
        }
        return Math.min(priorSigma(unknown), NUDGE_SIGMAS / sigmas.getAverage());
    }

    private double[][] valuesOf(List<Unknown> unknowns, double[] flat) {
        double[][] values =
                problem.intrinsics().stream().map(Intrinsics::values).toArray(double[][]::new);
        IntStream.range(0, flat.length)
                .forEach(j -> values[unknowns.get(j).set()][unknowns.get(j).term()] = flat[j]);
        return values;
    }

    /** Each observation's chord, in sigmas, after an adjustment at some values. */
    private List<Vec3> residuals(double[][] values, BundleSolution start, SolverSettings few) {
        BundleProblem held = at(values, start);
        BundleSolution solution = optimizer.solve(held, few);
        return IntStream.range(0, held.observationCount())
                .mapToObj(o -> solution.cameraFromWorld(held.cameraOf(o))
                        .apply(solution.point(held.pointOf(o)))
                        .unit()
                        .minus(held.bearing(o))
                        .times(1 / held.sigma(o)))
                .toList();
    }

    private BundleProblem at(double[][] values, BundleSolution start) {
        BundleProblem held = new BundleProblem();
        IntStream.range(0, problem.cameraCount())
                .forEach(camera -> held.addCamera(start.cameraFromWorld(camera), problem.isFixed(camera)));
        IntStream.range(0, problem.pointCount()).forEach(point -> held.addPoint(start.point(point)));
        for (int o = 0; o < problem.observationCount(); o++) {
            IntrinsicsJacobian lens = problem.intrinsicsJacobian(o).orElse(null);
            held.addObservation(
                    problem.cameraOf(o),
                    problem.pointOf(o),
                    lens == null
                            ? problem.bearing(o)
                            : lens.moved(problem.bearing(o), values[lens.set()]).unit(),
                    problem.sigma(o) * (lens == null ? 1 : lens.sigmaFactor(values[lens.set()])));
        }
        return held;
    }
}

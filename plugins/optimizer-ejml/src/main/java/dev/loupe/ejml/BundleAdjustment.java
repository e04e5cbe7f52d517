package dev.loupe.ejml;

import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.IntrinsicsJacobian;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.plugin.RunContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A bundle problem with its current estimate. */
final class BundleAdjustment implements SparseProblem {
    private final BundleProblem problem;
    private final Loss loss;
    private final BundleObservations observations;
    private final int[] unknownOfCamera;
    private final SchurReduction reduction;
    private final Shards shards;
    private final PositionPriors positions;
    private final List<SchurReduction> reductions = new ArrayList<>();
    private Cameras cameras;
    private Cameras triedCameras;
    private InverseRangePoints points;
    private InverseRangePoints triedPoints;
    private IntrinsicsEstimate intrinsics;
    private IntrinsicsEstimate triedIntrinsics;

    BundleAdjustment(BundleProblem problem, Loss loss, RunContext context) {
        this.problem = problem;
        this.loss = loss;
        observations = new BundleObservations(problem);
        int sets = problem.intrinsics().size();
        unknownOfCamera = Unknowns.number(problem.cameraCount() + sets, problem::isFixed);
        intrinsics = IntrinsicsEstimate.atZero(
                problem.intrinsics(), sets == 0 ? 0 : 6 * unknownOfCamera[problem.cameraCount()]);
        triedIntrinsics = intrinsics;
        positions = new PositionPriors(problem.positionPriors(), unknownOfCamera);
        reduction = new SchurReduction(observations, problem.pointCount(), unknownOfCamera);
        shards = new Shards(problem, observations, context);
        IntStream.range(0, shards.count())
                .forEach(shard -> reductions.add(shard == 0 ? reduction : new SchurReduction(reduction)));
        cameras = new Cameras(IntStream.range(0, problem.cameraCount())
                .mapToObj(problem::cameraFromWorld)
                .toList());
        triedCameras = cameras;
        points = new InverseRangePoints(problem.pointCount());
        triedPoints = points.twin();
        for (int point = 0; point < problem.pointCount(); point++) {
            if (isSeen(point)) {
                Vec3 origin = cameras.centre(observations.camera(observations.first(point)));
                double extent = 0;
                for (int s = observations.first(point); s < observations.endOfMeasured(point); s++) {
                    extent = Math.max(extent, origin.distanceTo(cameras.centre(observations.camera(s))));
                }
                points.set(point, problem.point(point), origin, extent);
            }
        }
    }

    private boolean isSeen(int point) {
        return observations.endOfMeasured(point) > observations.first(point);
    }

    @Override
    public double cost() {
        return shards.sum((shard, first, end) -> {
            double cost = shard == 0 ? intrinsics.priorCost() + positions.cost(cameras) : 0;
            for (int point = first; point < end; point++) {
                cost += costOf(point, cameras, points, intrinsics);
            }
            return cost;
        });
    }

    private double costOf(int point, Cameras at, InverseRangePoints where, IntrinsicsEstimate lenses) {
        double cost = 0;
        for (int s = observations.first(point); s < observations.endOfMeasured(point); s++) {
            int camera = observations.camera(s);
            Vec3 ray = at.turn(camera, where.rayFrom(at.centre(camera), point));
            IntrinsicsJacobian lens = lensOf(s);
            cost += loss.cost(
                    lens == null
                            ? observations.weight(s) * BearingError.squared(ray, observations.bearing(s))
                            : weight(s, lens, lenses)
                                    * BearingError.squared(
                                            ray,
                                            lens.moved(observations.bearing(s), lenses.values()[lens.set()])
                                                    .unit()));
        }
        return cost;
    }

    private @Nullable IntrinsicsJacobian lensOf(int observation) {
        return intrinsics.values().length == 0
                ? null
                : problem.intrinsicsJacobian(observations.observation(observation))
                        .orElse(null);
    }

    private double weight(int observation, IntrinsicsJacobian lens, IntrinsicsEstimate lenses) {
        double factor = lens.sigmaFactor(lenses.values()[lens.set()]);
        return observations.weight(observation) / (factor * factor);
    }

    @Override
    public Optional<double[]> solve(double damping) {
        reduction.clear();
        intrinsics.addPriorsTo(reduction);
        positions.addTo(reduction, cameras);
        shards.sum((shard, first, end) -> {
            ObservationJacobian jacobian = new ObservationJacobian();
            for (int point = first; point < end; point++) {
                reduce(point, damping, reductions.get(shard), jacobian);
            }
            return 0;
        });
        reductions.stream().skip(1).forEach(reduction::absorb);
        return reduction.solve(damping);
    }

    private void reduce(int point, double damping, SchurReduction into, ObservationJacobian jacobian) {
        into.begin(point);
        for (int s = observations.first(point); s < observations.endOfMeasured(point); s++) {
            double weight = linearise(point, s, jacobian);
            into.add(s, jacobian, weight);
            IntrinsicsJacobian lens = lensOf(s);
            if (lens != null) {
                into.addIntrinsics(
                        s, observations.entryOf(point, problem.cameraCount() + lens.set()), jacobian, weight);
            }
        }
        into.eliminate(point, damping, points.isAtLimit(point));
    }

    /** Fills the Jacobian, and returns the observation's weight. */
    private double linearise(int point, int observation, ObservationJacobian jacobian) {
        IntrinsicsJacobian lens = lensOf(observation);
        Vec3 bearing = observations.bearing(observation);
        Vec3 moved = lens == null ? bearing : lens.moved(bearing, intrinsics.values()[lens.set()]);
        double squared = jacobian.linearise(
                cameras, observations.camera(observation), points, point, lens == null ? bearing : moved.unit());
        double weight = observations.weight(observation);
        if (lens != null) {
            jacobian.lineariseIntrinsics(lens, moved);
            weight = weight(observation, lens, intrinsics);
        }
        if (problem.isRotationFixed(observations.camera(observation))) {
            jacobian.holdRotation();
        }
        return weight * loss.weight(weight * squared);
    }

    @Override
    public double[] descent() {
        return reduction.descent();
    }

    @Override
    public double[] diagonal() {
        return reduction.diagonal();
    }

    @Override
    public double curvature(double[] v) {
        return shards.sum((shard, first, end) ->
                curvature(v, shard == 0 ? intrinsics.curvature(v) + positions.curvature(v, cameras) : 0, first, end));
    }

    private double curvature(double[] v, double ofPriors, int first, int end) {
        ObservationJacobian jacobian = new ObservationJacobian();
        double sum = ofPriors;
        for (int point = first; point < end; point++) {
            for (int s = observations.first(point); s < observations.endOfMeasured(point); s++) {
                double weight = linearise(point, s, jacobian);
                int unknown = unknownOfCamera[observations.camera(s)];
                IntrinsicsJacobian lens = lensOf(s);
                for (int row = 0; row < 2; row++) {
                    double change = Vec3.at(jacobian.byPoint(), row).dot(Vec3.at(v, reduction.offsetOf(point) / 3));
                    for (int i = 0; i < 6 && unknown >= 0; i++) {
                        change += jacobian.byCamera()[6 * row + i] * v[6 * unknown + i];
                    }
                    for (int i = 0; i < 6 && lens != null; i++) {
                        change += jacobian.byIntrinsics()[6 * row + i] * v[intrinsics.indexOf(lens.set(), i)];
                    }
                    sum += weight * change * change;
                }
            }
        }
        return sum;
    }

    @Override
    public double costAfter(double[] steps) {
        List<Pose> moved = new ArrayList<>(cameras.poses());
        for (int camera = 0; camera < moved.size(); camera++) {
            if (unknownOfCamera[camera] >= 0) {
                moved.set(camera, moved.get(camera).stepped(steps, 6 * unknownOfCamera[camera]));
            }
        }
        triedCameras = new Cameras(moved);
        triedIntrinsics = intrinsics.stepped(steps);
        return shards.sum((shard, first, end) -> {
            double cost = shard == 0 ? triedIntrinsics.priorCost() + positions.cost(triedCameras) : 0;
            for (int point = first; point < end; point++) {
                triedPoints.step(points, point, Vec3.at(steps, reduction.offsetOf(point) / 3));
                cost += costOf(point, triedCameras, triedPoints, triedIntrinsics);
            }
            return cost;
        });
    }

    @Override
    public void accept() {
        InverseRangePoints spare = points;
        points = triedPoints;
        triedPoints = spare;
        cameras = triedCameras;
        intrinsics = triedIntrinsics;
    }

    BundleSolution solution(SolverReport report) {
        double[] positions = new double[3 * problem.pointCount()];
        for (int point = 0; point < problem.pointCount(); point++) {
            Vec3 solved = points.position(point);
            (isSeen(point) && solved.isFinite() ? solved : problem.point(point)).store(positions, point);
        }
        boolean factorised =
                !problem.intrinsics().isEmpty() && solve(DogLeg.DAMPING).isPresent();
        return new BundleSolution(
                cameras.poses(), positions, report, intrinsics.solution(i -> factorised ? reduction.variance(i) : 0));
    }
}

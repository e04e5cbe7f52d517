package dev.loupe.ejml;

import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.IntrinsicsJacobian;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.plugin.RunContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A bundle problem with its current estimate. */
final class BundleAdjustment implements SparseProblem {
    /** {@code intrinsics} has six values for each set, and {@code own} those of the problem's residuals. */
    private record Estimate(Cameras cameras, InverseRangePoints points, double[][] intrinsics, double[] own) {}

    private final BundleProblem problem;
    private final Loss loss;
    private final OwnResiduals residuals;
    private final BundleObservations observations;
    private final int[] unknownOfCamera;
    private final SchurReduction reduction;
    private final Shards shards;
    private final List<SchurReduction> reductions = new ArrayList<>();
    private Estimate current;
    private Estimate tried;

    BundleAdjustment(BundleProblem problem, Loss loss, RunContext context) {
        this.problem = problem;
        this.loss = loss;
        observations = new BundleObservations(problem);
        int sets = problem.intrinsics().size();
        residuals = new OwnResiduals(problem.residuals(), problem.cameraCount() + sets, 6);
        Unknowns unknowns = new Unknowns(residuals.nodeCount(), problem::isFixed);
        residuals.couple(unknowns);
        unknownOfCamera = unknowns.ofNode();
        reduction = new SchurReduction(observations, problem.pointCount(), unknowns);
        shards = new Shards(problem, observations, context);
        IntStream.range(0, shards.count())
                .forEach(shard -> reductions.add(shard == 0 ? reduction : new SchurReduction(reduction)));
        Cameras cameras = new Cameras(IntStream.range(0, problem.cameraCount())
                .mapToObj(problem::cameraFromWorld)
                .toList());
        InverseRangePoints points = new InverseRangePoints(problem.pointCount());
        current = new Estimate(cameras, points, new double[sets][Intrinsics.MOST], residuals.start());
        tried = new Estimate(cameras, points.twin(), current.intrinsics(), current.own());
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

    /** Where one of a set's intrinsics is in a vector of all unknowns. */
    private int indexOf(int set, int term) {
        return 6 * unknownOfCamera[problem.cameraCount() + set] + term;
    }

    private List<Prior> priors(Estimate at) {
        return Prior.all(problem, unknownOfCamera, at.cameras(), at.intrinsics());
    }

    private List<Prior> linearisedPriors() {
        List<Prior> all = priors(current);
        all.addAll(residuals.linearised(new CameraPoses(problem, current.cameras()), current.own(), unknownOfCamera));
        return all;
    }

    private record CameraPoses(BundleProblem problem, Cameras cameras) implements OwnResiduals.Poses {
        @Override
        public Pose worldFromCamera(int camera) {
            return cameras.poses().get(camera).inverse();
        }

        @Override
        public Pose worldFromCamera(int camera, double[] step) {
            return cameras.poses().get(camera).stepped(step, 0).inverse();
        }

        @Override
        public int freedoms(int camera) {
            return problem.isRotationFixed(camera) ? 3 : 6;
        }
    }

    /** The weighted squares of one number for each prior. */
    private static double sumOf(List<Prior> priors, ToDoubleFunction<Prior> error) {
        double sum = 0;
        for (Prior prior : priors) {
            sum += prior.weight() * Math.pow(error.applyAsDouble(prior), 2);
        }
        return sum;
    }

    @Override
    public double cost() {
        return costOf(current, point -> {});
    }

    /** Each point is put in its {@code place} first, on its shard's thread. */
    private double costOf(Estimate at, IntConsumer place) {
        return shards.sum((shard, first, end) -> {
            double cost = shard == 0
                    ? sumOf(priors(at), Prior::residual)
                            + residuals.cost(new CameraPoses(problem, at.cameras()), at.own())
                    : 0;
            for (int point = first; point < end; point++) {
                place.accept(point);
                cost += costOf(point, at);
            }
            return cost;
        });
    }

    private double costOf(int point, Estimate at) {
        double cost = 0;
        for (int s = observations.first(point); s < observations.endOfMeasured(point); s++) {
            int camera = observations.camera(s);
            Vec3 ray =
                    at.cameras().turn(camera, at.points().rayFrom(at.cameras().centre(camera), point));
            IntrinsicsJacobian lens = lensOf(s);
            Vec3 bearing =
                    lens == null ? observations.bearing(s) : moved(s, lens, at).unit();
            cost += loss.cost(weight(s, lens, at) * BearingError.squared(ray, bearing));
        }
        return cost;
    }

    private @Nullable IntrinsicsJacobian lensOf(int observation) {
        return current.intrinsics().length == 0
                ? null
                : problem.intrinsicsJacobian(observations.observation(observation))
                        .orElse(null);
    }

    private Vec3 moved(int observation, IntrinsicsJacobian lens, Estimate at) {
        return lens.moved(observations.bearing(observation), at.intrinsics()[lens.set()]);
    }

    private double weight(int observation, @Nullable IntrinsicsJacobian lens, Estimate at) {
        if (lens == null) {
            return observations.weight(observation);
        }
        double factor = lens.sigmaFactor(at.intrinsics()[lens.set()]);
        return observations.weight(observation) / (factor * factor);
    }

    @Override
    public Solved solve(double damping) {
        reduction.clear();
        linearisedPriors().forEach(reduction::addPrior);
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
        into.eliminate(point, damping, current.points().isAtLimit(point));
    }

    /** Fills the Jacobian, and returns the observation's weight. */
    private double linearise(int point, int observation, ObservationJacobian jacobian) {
        IntrinsicsJacobian lens = lensOf(observation);
        int camera = observations.camera(observation);
        Vec3 moved = lens == null ? observations.bearing(observation) : moved(observation, lens, current);
        Vec3 bearing = lens == null ? moved : moved.unit();
        double squared = jacobian.linearise(current.cameras(), camera, current.points(), point, bearing);
        if (lens != null) {
            jacobian.lineariseIntrinsics(lens, moved);
        }
        if (problem.isRotationFixed(camera)) {
            jacobian.holdRotation();
        }
        double weight = weight(observation, lens, current);
        return weight * loss.weight(weight * squared);
    }

    @Override
    public double curvature(double[] v) {
        return shards.sum((shard, first, end) -> {
            ObservationJacobian jacobian = new ObservationJacobian();
            double sum = shard == 0 ? sumOf(linearisedPriors(), prior -> prior.change(v)) : 0;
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
                            change += jacobian.byIntrinsics()[6 * row + i] * v[indexOf(lens.set(), i)];
                        }
                        sum += weight * change * change;
                    }
                }
            }
            return sum;
        });
    }

    @Override
    public double costAfter(double[] steps) {
        List<Pose> moved = new ArrayList<>(current.cameras().poses());
        for (int camera = 0; camera < moved.size(); camera++) {
            if (unknownOfCamera[camera] >= 0) {
                moved.set(camera, moved.get(camera).stepped(steps, 6 * unknownOfCamera[camera]));
            }
        }
        double[][] intrinsics = new double[current.intrinsics().length][Intrinsics.MOST];
        for (int set = 0; set < intrinsics.length; set++) {
            for (int term = 0; term < Intrinsics.MOST; term++) {
                intrinsics[set][term] = current.intrinsics()[set][term] + steps[indexOf(set, term)];
            }
        }
        InverseRangePoints points = tried.points();
        tried = new Estimate(
                new Cameras(moved), points, intrinsics, residuals.stepped(current.own(), steps, unknownOfCamera));
        return costOf(
                tried, point -> points.step(current.points(), point, Vec3.at(steps, reduction.offsetOf(point) / 3)));
    }

    @Override
    public void accept() {
        Estimate spare = current;
        current = tried;
        tried = spare;
    }

    private boolean factorise() {
        return solve(DogLeg.DAMPING).step().isPresent() && reduction.factorise();
    }

    List<double[]> drawPoseErrors(int count, Random random) {
        List<double[]> draws = new ArrayList<>();
        boolean factorised = factorise();
        while (factorised && draws.size() < count) {
            double[] ofUnknowns = reduction.draw(random);
            double[] ofCameras = new double[6 * problem.cameraCount()];
            for (int camera = 0; camera < problem.cameraCount(); camera++) {
                if (unknownOfCamera[camera] >= 0) {
                    int moving = problem.isRotationFixed(camera) ? 3 : 6;
                    System.arraycopy(ofUnknowns, 6 * unknownOfCamera[camera], ofCameras, 6 * camera, moving);
                }
            }
            draws.add(ofCameras);
        }
        return draws;
    }

    BundleSolution solution(SolverReport report) {
        double[] positions = new double[3 * problem.pointCount()];
        for (int point = 0; point < problem.pointCount(); point++) {
            Vec3 solved = current.points().position(point);
            (isSeen(point) && solved.isFinite() ? solved : problem.point(point)).store(positions, point);
        }
        List<Intrinsics> intrinsics = new ArrayList<>();
        boolean factorised = !problem.intrinsics().isEmpty() && factorise();
        for (Intrinsics prior : problem.intrinsics()) {
            int set = intrinsics.size();
            double[] sigmas = new double[prior.size()];
            for (int term = 0; term < sigmas.length; term++) {
                // Where the equations give no variance, the prior's stands.
                double sigma = factorised ? Math.sqrt(reduction.variance(indexOf(set, term))) : 0;
                sigmas[term] = sigma > 0 ? Math.min(sigma, prior.sigma(term)) : prior.sigma(term);
            }
            intrinsics.add(new Intrinsics(Arrays.copyOf(current.intrinsics()[set], sigmas.length), sigmas));
        }
        return new BundleSolution(
                current.cameras().poses(),
                positions,
                report,
                intrinsics,
                Arrays.stream(current.own()).boxed().toList());
    }
}

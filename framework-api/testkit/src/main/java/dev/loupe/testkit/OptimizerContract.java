package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.IntrinsicsJacobian;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.PoseGraphSolution;
import dev.loupe.api.optimize.PositionPrior;
import dev.loupe.api.optimize.Residuals;
import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.testkit.sim.Route;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What every {@link Optimizer} must do. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class OptimizerContract {
    protected OptimizerContract() {}

    protected abstract Optimizer optimizer();

    /** Whether it solves for a problem's {@link Intrinsics}. One that does not must leave them out of its solution. */
    protected boolean solvesIntrinsics() {
        return false;
    }

    /**
     * A bundle problem with two sets of intrinsics, each of which serves two cameras. A set has two made-up terms,
     * whose true values are 0.03 and -0.02.
     *
     * @param priorSigma the sigma of each term's prior, which is centred on 0
     */
    protected static BundleProblem sceneWithIntrinsics(Samples samples, double priorSigma) {
        BundleProblem plain = scene(samples);
        BundleProblem problem = new BundleProblem();
        IntStream.range(0, plain.cameraCount())
                .forEach(c -> problem.addCamera(plain.cameraFromWorld(c), plain.isFixed(c)));
        IntStream.range(0, plain.pointCount()).forEach(p -> problem.addPoint(plain.point(p)));
        IntStream.range(0, 2)
                .forEach(set ->
                        problem.addIntrinsics(new Intrinsics(new double[2], new double[] {priorSigma, priorSigma})));
        for (int o = 0; o < plain.observationCount(); o++) {
            Vec3 exact = plain.bearing(o);
            int set = plain.cameraOf(o) % 3;
            if (set == 2) {
                problem.addObservation(plain.cameraOf(o), plain.pointOf(o), exact, plain.sigma(o));
                continue;
            }
            Vec3 first = new Vec3(exact.x(), exact.y(), 0);
            Vec3 second = new Vec3(exact.y(), exact.x(), 0);
            Vec3 measured = exact.minus(first.times(0.03)).plus(second.times(0.02));
            double shrink = 1 / measured.norm();
            List<Vec3> terms = List.of(first.times(shrink), second.times(shrink));
            IntrinsicsJacobian jacobian = new IntrinsicsJacobian(set, terms, new double[] {1, exact.z()});
            problem.addObservation(plain.cameraOf(o), plain.pointOf(o), measured.unit(), plain.sigma(o), jacobian);
        }
        return problem;
    }

    @ParameterizedTest
    @EnumSource
    void intrinsicsAreFoundOrLeftOut(SolverSettings.Method method) {
        BundleSolution solution = solve(sceneWithIntrinsics(new Samples(11), 10), 12, method);
        assertThat(solution.report().finalCost()).isLessThan(solution.report().initialCost());
        assertThat(solution.intrinsics())
                .hasSize(solvesIntrinsics() ? 2 : 0)
                .allSatisfy(
                        found -> assertThat(found.values()).containsExactly(new double[] {0.03, -0.02}, within(1e-6)));
    }

    /** A prior with ten times the sigma of the observations pulls a hundredth of the way. */
    @Test
    void aPriorPullsIntrinsicsAsTheirSigmasPredict() {
        Assumptions.assumeTrue(solvesIntrinsics(), "the optimiser does not solve for intrinsics");
        double free = solvedIntrinsics(10).sigma(0);
        Intrinsics pulled = solvedIntrinsics(10 * free);
        assertThat(1 - pulled.value(0) / 0.03).isBetween(0.006, 0.016);
        assertThat(pulled.sigma(0)).isLessThan(free).isGreaterThan(0.95 * free);
    }

    private BundleSolution solve(BundleProblem problem, int steps, SolverSettings.Method method) {
        return optimizer().solve(problem, SolverSettings.steps(steps).withMethod(method));
    }

    private Intrinsics solvedIntrinsics(double priorSigma) {
        BundleProblem problem = sceneWithIntrinsics(new Samples(12), priorSigma);
        return optimizer().solve(problem, SolverSettings.steps(12)).intrinsics().get(0);
    }

    private static List<Pose> cameras(Samples samples) {
        return Stream.generate(() -> samples.pose(1, 1)).limit(6).toList();
    }

    /** Six cameras see points all round, of which every tenth is a direction. The first {@code fixed} are exact. */
    private static BundleProblem scene(Samples samples, List<Pose> cameras, int fixed, double wrongShare) {
        BundleProblem problem = new BundleProblem();
        for (int c = 0; c < cameras.size(); c++) {
            problem.addCamera(
                    c < fixed ? cameras.get(c) : samples.pose(0.01, 0.05).times(cameras.get(c)), c < fixed);
        }
        for (int p = 0; p < 200; p++) {
            Vec3 point = samples.direction().times(p % 10 == 0 ? 1e7 : samples.uniform(8, 30));
            problem.addPoint(point.times(samples.uniform(0.8, 1.2)));
            for (int c = cameras.size() - 1; c >= 0; c--) {
                double noise = samples.uniform(0, 1) < wrongShare ? 0.05 : 0;
                problem.addObservation(c, p, samples.bearing(cameras.get(c).apply(point), noise), 1e-3);
            }
        }
        return problem;
    }

    /** A bundle problem of exact bearings with a disturbed start. */
    protected static BundleProblem scene(Samples samples) {
        return scene(samples, cameras(samples), 2, 0);
    }

    private static double worstGap(BundleSolution solution, List<Pose> truth) {
        return IntStream.range(0, truth.size())
                .mapToDouble(c -> Samples.gap(solution.cameraFromWorld(c), truth.get(c)))
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @EnumSource
    void exactBearingsAreFittedInAFewSteps(SolverSettings.Method method) {
        for (int seed = 0; seed < 10; seed++) {
            Samples samples = new Samples(seed);
            List<Pose> truth = cameras(samples);
            BundleSolution solution = solve(scene(samples, truth, 2, 0), 8, method);
            assertThat(solution.report().finalCost()).isLessThan(1e-6);
            assertThat(worstGap(solution, truth)).isLessThan(1e-6);
            assertThat(solution.cameraFromWorld(1)).isEqualTo(truth.get(1));
        }
    }

    @ParameterizedTest
    @CsvSource({"0, LEVENBERG_MARQUARDT", "0, DOG_LEG", "6, LEVENBERG_MARQUARDT", "6, DOG_LEG"})
    void noCameraOrEveryCameraMayBeFixed(int fixed, SolverSettings.Method method) {
        Samples samples = new Samples(7);
        SolverReport report =
                solve(scene(samples, cameras(samples), fixed, 0), 30, method).report();
        assertThat(report.finalCost()).isLessThan(1e-7 * report.initialCost());
    }

    @ParameterizedTest
    @EnumSource
    void theReportedCostIsTheLossOfTheChordsWithinTheStepsAllowed(Loss.Kind kind) {
        Samples samples = new Samples(8);
        BundleProblem problem = scene(samples, cameras(samples), 2, 0.1);
        Loss loss = new Loss(kind, 2);
        for (int steps : new int[] {0, 1, 3}) {
            BundleSolution solution =
                    optimizer().solve(problem, SolverSettings.steps(steps).withLoss(loss));
            double cost = 0;
            for (int i = 0; i < problem.observationCount(); i++) {
                Vec3 point = solution.cameraFromWorld(problem.cameraOf(i)).apply(solution.point(problem.pointOf(i)));
                cost += loss.cost(BearingError.squared(point, problem.bearing(i)) / Math.pow(problem.sigma(i), 2));
            }
            assertThat(solution.report().finalCost())
                    .isCloseTo(cost, withinPercentage(1e-6))
                    .isLessThanOrEqualTo(solution.report().initialCost());
            assertThat(solution.report().steps()).isEqualTo(steps);
            assertThat(solution.report().converged()).isFalse();
        }
    }

    /** With no camera fixed, only the priors tell where the scene is and how large. */
    @ParameterizedTest
    @EnumSource
    void positionPriorsPlaceTheScene(SolverSettings.Method method) {
        Assumptions.assumeTrue(optimizer().usesPositionPriors(), "the optimiser does not use position priors");
        Samples samples = new Samples(13);
        List<Pose> truth = cameras(samples);
        BundleProblem problem = scene(samples, truth, 0, 0);
        for (int i = 0; i < 3 * truth.size(); i++) {
            Vec3 direction = samples.direction();
            Vec3 aside = direction.perpendicular();
            problem.addPositionPrior(new PositionPrior(
                    i / 3, truth.get(i / 3).inverse().translation().plus(aside), direction, 0.01));
        }
        BundleSolution solution = solve(problem, 20, method);
        assertThat(worstGap(solution, truth)).isLessThan(1e-6);
        assertThat(solution.report().finalCost()).isLessThan(1e-6);
    }

    @Test
    void oneProblemHasOneAnswerOnAnyThread() {
        Samples samples = new Samples(9);
        BundleProblem problem = scene(samples, cameras(samples), 2, 0.1);
        Optimizer shared = optimizer();
        Views.assertOneAnswer(
                () -> shared.solve(problem, SolverSettings.steps(5)).cameraFromWorld(4));
    }

    @ParameterizedTest
    @EnumSource(names = {"HUBER", "CAUCHY"})
    void robustLossesResistWrongBearings(Loss.Kind kind) {
        Samples samples = new Samples(2);
        List<Pose> truth = cameras(samples);
        BundleProblem problem = scene(samples, truth, 2, 0.05);
        double plain = worstGap(optimizer().solve(problem, SolverSettings.steps(50)), truth);
        assertThat(worstGap(optimizer().solve(problem, SolverSettings.steps(50).withLoss(new Loss(kind, 1))), truth))
                .isLessThan(plain / 5);
    }

    @Test
    void whatNothingMeasuresStaysWhereItIs() {
        Samples samples = new Samples(3);
        BundleProblem problem = scene(samples);
        Pose idle = samples.pose(1, 1);
        int camera = problem.addCamera(idle, false);
        int unseen = problem.addPoint(new Vec3(1, 2, 3));
        problem.addObservation(3, problem.addPoint(new Vec3(0, 0, 9)), samples.direction(), 1);
        BundleSolution solution = optimizer().solve(problem, SolverSettings.steps(20));
        assertThat(Samples.gap(solution.cameraFromWorld(camera), idle)).isLessThan(1e-12);
        assertThat(solution.point(unseen)).isEqualTo(new Vec3(1, 2, 3));
        assertThat(solution.report().finalCost()).isLessThan(1e-3);
        BundleSolution empty = optimizer().solve(new BundleProblem(), SolverSettings.steps(5));
        assertThat(empty.report().steps()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"SE3, LEVENBERG_MARQUARDT", "SIM3, LEVENBERG_MARQUARDT", "SE3, DOG_LEG", "SIM3, DOG_LEG"})
    void aDriftedRingReturnsToItsMeasurements(PoseGraph.Group group, SolverSettings.Method method) {
        Samples samples = new Samples(4);
        double scaleDrift = group == PoseGraph.Group.SIM3 ? 1.02 : 1;
        List<Similarity> truth =
                Route.roundBlock(Route.LAP, 4).stream().map(Pose::toSimilarity).toList();
        PoseGraph graph = new PoseGraph(group);
        Similarity drifted = truth.get(0);
        graph.addNode(drifted, true);
        for (int i = 1; i <= truth.size(); i++) {
            Similarity step = truth.get(i - 1).inverse().times(truth.get(i % truth.size()));
            drifted = drifted.times(step)
                    .times(samples.pose(0.03, 0.3).toSimilarity().withScale(scaleDrift));
            int next = i < truth.size() ? graph.addNode(drifted, false) : 0;
            graph.addEdge(i - 1, next, step, CommonOps_DDRM.identity(group.dimension()).data);
        }
        PoseGraphSolution solution =
                optimizer().solve(graph, SolverSettings.steps(30).withMethod(method));
        assertThat(solution.report().initialCost()).isGreaterThan(10);
        IntStream.range(0, truth.size())
                .forEach(i -> assertThat(Samples.gap(solution.nodes().get(i), truth.get(i)))
                        .isLessThan(1e-5));
    }

    @Test
    void conflictingEdgesMeetByTheirInformation() {
        PoseGraph graph = new PoseGraph(PoseGraph.Group.SE3);
        graph.addNode(Similarity.IDENTITY, true);
        graph.addNode(Similarity.IDENTITY, false);
        double[] threefold = CommonOps_DDRM.diag(3, 3, 3, 3, 3, 3).data;
        graph.addEdge(0, 1, new Similarity(Rotation.IDENTITY, new Vec3(1, 0, 0), 1), threefold);
        graph.addEdge(0, 1, new Similarity(Rotation.IDENTITY, new Vec3(5, 0, 0), 1), CommonOps_DDRM.identity(6).data);
        PoseGraphSolution solution = optimizer().solve(graph, SolverSettings.steps(10));
        assertThat(solution.nodes().get(1).translation().x()).isCloseTo(2, within(1e-4));
        assertThat(solution.report().finalCost()).isCloseTo(12, within(1e-4));
        assertThat(solution.report().converged()).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void aFixedRotationStaysWhileThePositionMoves(SolverSettings.Method method) {
        Samples samples = new Samples(5);
        BundleProblem problem = scene(samples);
        problem.fixRotation(3);
        BundleSolution solution = solve(problem, 30, method);
        Pose change =
                solution.cameraFromWorld(3).times(problem.cameraFromWorld(3).inverse());
        assertThat(change.rotation().angle()).isLessThan(1e-12);
        assertThat(change.translation().norm()).isGreaterThan(0.01);
        SolverReport longer =
                optimizer().solve(problem, SolverSettings.steps(100)).report();
        assertThat(solution.report().finalCost()).isCloseTo(longer.finalCost(), withinPercentage(0.1));
    }

    private void assumeItOffersResiduals() {
        Part part = optimizer().getClass().getAnnotation(Part.class);
        Assumptions.assumeTrue(
                part != null && List.of(part.offers()).contains(Capability.RESIDUALS),
                "the optimiser does not offer residuals");
    }

    /** Each camera's height is measured with an offset of 5, and the last one's distance from the first with none. */
    private static Residuals heightsAndDistance(List<Pose> worldFromCameras) {
        Residuals residuals = new Residuals();
        int offset = residuals.addUnknown(0);
        for (int c = 0; c < worldFromCameras.size(); c++) {
            double measured = worldFromCameras.get(c).translation().y() + 5;
            residuals.add(
                    List.of(c),
                    List.of(offset),
                    (poses, unknowns) -> (poses.get(0).translation().y() + unknowns[0] - measured) / 0.01);
        }
        int last = worldFromCameras.size() - 1;
        double distance = worldFromCameras
                .get(0)
                .translation()
                .distanceTo(worldFromCameras.get(last).translation());
        residuals.add(
                List.of(last, 0),
                List.of(),
                (poses, none) ->
                        (poses.get(0).translation().distanceTo(poses.get(1).translation()) - distance) / 0.01);
        return residuals;
    }

    /** With one camera fixed, only the residuals tell how large the scene is. */
    @ParameterizedTest
    @EnumSource
    void ownResidualsOfABundleProblemAreSolvedWithTheirUnknowns(SolverSettings.Method method) {
        assumeItOffersResiduals();
        Samples samples = new Samples(14);
        List<Pose> truth = cameras(samples);
        Residuals residuals =
                heightsAndDistance(truth.stream().map(Pose::inverse).toList());
        BundleSolution solution = solve(scene(samples, truth, 1, 0).withResiduals(residuals), 20, method);
        assertThat(worstGap(solution, truth)).isLessThan(1e-6);
        assertThat(solution.unknowns().get(0)).isCloseTo(5, within(1e-6));
    }

    /** The edges say nothing of the heights. */
    @ParameterizedTest
    @CsvSource({"SE3, LEVENBERG_MARQUARDT", "SIM3, DOG_LEG"})
    void ownResidualsOfAPoseGraphAreSolvedWithTheirUnknowns(PoseGraph.Group group, SolverSettings.Method method) {
        assumeItOffersResiduals();
        List<Pose> truth = IntStream.range(0, 5)
                .mapToObj(n -> new Pose(Rotation.IDENTITY, new Vec3(n, 0.1 * n * n, 0)))
                .toList();
        double[] weights = new double[group.dimension()];
        Arrays.setAll(weights, i -> i == 1 ? 0 : 1e4);
        PoseGraph graph = new PoseGraph(group);
        for (int n = 0; n < truth.size(); n++) {
            graph.addNode(new Similarity(Rotation.IDENTITY, new Vec3(n, 0, 0), 1), n == 0);
            if (n > 0) {
                graph.addEdge(
                        n - 1,
                        n,
                        new Similarity(Rotation.IDENTITY, new Vec3(1, 0, 0), 1),
                        CommonOps_DDRM.diag(weights).data);
            }
        }
        PoseGraphSolution solution = optimizer()
                .solve(
                        graph.withResiduals(heightsAndDistance(truth)),
                        SolverSettings.steps(30).withMethod(method));
        assertThat(solution.nodes().get(4).translation().distanceTo(truth.get(4).translation()))
                .isLessThan(1e-4);
        assertThat(solution.unknowns().get(0)).isCloseTo(5, within(1e-4));
    }
}

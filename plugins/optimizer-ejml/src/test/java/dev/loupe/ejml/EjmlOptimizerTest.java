package dev.loupe.ejml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.PoseGraphSolution;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.testkit.Samples;
import dev.loupe.testkit.sim.Route;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class EjmlOptimizerTest {
    private final Optimizer optimizer = new EjmlOptimizer();

    /** Six cameras, of which the first two are fixed, see points all round; every tenth point is a direction. */
    private static BundleProblem scene(Samples samples, List<Pose> cameras, double wrongShare) {
        BundleProblem problem = new BundleProblem();
        for (int c = 0; c < cameras.size(); c++) {
            problem.addCamera(c < 2 ? cameras.get(c) : samples.pose(0.01, 0.05).times(cameras.get(c)), c < 2);
        }
        for (int p = 0; p < 200; p++) {
            Vec3 point = samples.direction().times(p % 10 == 0 ? 1e7 : samples.uniform(8, 30));
            problem.addPoint(point.times(samples.uniform(0.8, 1.2)));
            for (int c = cameras.size() - 1; c >= 0; c--) {
                problem.addObservation(
                        c,
                        p,
                        samples.bearing(cameras.get(c).apply(point), samples.uniform(0, 1) < wrongShare ? 0.05 : 0),
                        1e-3);
            }
        }
        return problem;
    }

    private static double worstGap(BundleSolution solution, List<Pose> truth) {
        return IntStream.range(0, truth.size())
                .mapToDouble(c -> Samples.gap(solution.cameraFromWorld(c), truth.get(c)))
                .max()
                .orElseThrow();
    }

    @Property(seed = "1", tries = 20)
    void exactBearingsAreFittedInAFewSteps(@ForAll long seed, @ForAll SolverSettings.Method method) {
        Samples samples = new Samples(seed);
        List<Pose> truth = Stream.generate(() -> samples.pose(1, 1)).limit(6).toList();
        BundleSolution solution = optimizer.solve(
                scene(samples, truth, 0), SolverSettings.steps(8).withMethod(method));
        assertThat(solution.report().finalCost()).isLessThan(1e-6);
        assertThat(worstGap(solution, truth)).isLessThan(1e-6);
        assertThat(solution.cameraFromWorld(1)).isEqualTo(truth.get(1));
    }

    @ParameterizedTest
    @EnumSource(
            value = Loss.Kind.class,
            names = {"HUBER", "CAUCHY"})
    void robustLossesResistWrongBearings(Loss.Kind kind) {
        Samples samples = new Samples(2);
        List<Pose> truth = Stream.generate(() -> samples.pose(1, 1)).limit(6).toList();
        BundleProblem problem = scene(samples, truth, 0.05);
        double plain = worstGap(optimizer.solve(problem, SolverSettings.steps(50)), truth);
        assertThat(worstGap(optimizer.solve(problem, SolverSettings.steps(50).withLoss(new Loss(kind, 1))), truth))
                .isLessThan(plain / 5);
    }

    @Test
    void whatNothingMeasuresStaysWhereItIs() {
        Samples samples = new Samples(3);
        BundleProblem problem = scene(
                samples, Stream.generate(() -> samples.pose(1, 1)).limit(6).toList(), 0);
        Pose idle = samples.pose(1, 1);
        int camera = problem.addCamera(idle, false);
        int unseen = problem.addPoint(new Vec3(1, 2, 3));
        problem.addObservation(3, problem.addPoint(new Vec3(0, 0, 9)), samples.direction(), 1);
        BundleSolution solution = optimizer.solve(problem, SolverSettings.steps(20));
        assertThat(Samples.gap(solution.cameraFromWorld(camera), idle)).isLessThan(1e-12);
        assertThat(solution.point(unseen)).isEqualTo(new Vec3(1, 2, 3));
        assertThat(solution.report().finalCost()).isLessThan(1e-3);
        assertThat(optimizer
                        .solve(new BundleProblem(), SolverSettings.steps(5))
                        .report()
                        .steps())
                .isZero();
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
            graph.addEdge(
                    i - 1,
                    i < truth.size() ? graph.addNode(drifted, false) : 0,
                    step,
                    CommonOps_DDRM.identity(group.dimension()).data);
        }
        PoseGraphSolution solution =
                optimizer.solve(graph, SolverSettings.steps(30).withMethod(method));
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
        graph.addEdge(
                0,
                1,
                new Similarity(Rotation.IDENTITY, new Vec3(1, 0, 0), 1),
                CommonOps_DDRM.diag(3, 3, 3, 3, 3, 3).data);
        graph.addEdge(0, 1, new Similarity(Rotation.IDENTITY, new Vec3(5, 0, 0), 1), CommonOps_DDRM.identity(6).data);
        PoseGraphSolution solution = optimizer.solve(graph, SolverSettings.steps(10));
        assertThat(solution.nodes().get(1).translation().x()).isCloseTo(2, within(1e-4));
        assertThat(solution.report().finalCost()).isCloseTo(12, within(1e-4));
        assertThat(solution.report().converged()).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void aFixedRotationStaysWhileThePositionMoves(SolverSettings.Method method) {
        Samples samples = new Samples(5);
        BundleProblem problem = scene(
                samples, Stream.generate(() -> samples.pose(1, 1)).limit(6).toList(), 0);
        problem.fixRotation(3);
        BundleSolution solution =
                optimizer.solve(problem, SolverSettings.steps(30).withMethod(method));
        Pose change =
                solution.cameraFromWorld(3).times(problem.cameraFromWorld(3).inverse());
        assertThat(change.rotation().angle()).isLessThan(1e-12);
        assertThat(change.translation().norm()).isGreaterThan(0.01);
        assertThat(solution.report().finalCost())
                .isCloseTo(
                        optimizer
                                .solve(problem, SolverSettings.steps(100))
                                .report()
                                .finalCost(),
                        withinPercentage(0.1));
    }

    @Test
    void theGradientAndCurvatureThatDogLegUsesMatchFiniteDifferences() {
        Samples samples = new Samples(6);
        BundleProblem bundle = scene(
                samples, Stream.generate(() -> samples.pose(1, 1)).limit(6).toList(), 0);
        PoseGraph graph = new PoseGraph(PoseGraph.Group.SIM3);
        IntStream.range(0, 3).forEach(node -> graph.addNode(samples.similarity(), node == 0));
        IntStream.range(0, 2)
                .forEach(node -> graph.addEdge(
                        node, node + 1, samples.similarity(), CommonOps_DDRM.diag(1, 2, 3, 4, 5, 6, 7).data));
        for (SparseProblem problem :
                List.of(new BundleAdjustment(bundle, Loss.SQUARED), new GraphRelaxation(graph, Loss.SQUARED))) {
            double[] newton = problem.solve(1e-12).orElseThrow();
            double slope = IntStream.range(0, newton.length)
                    .mapToDouble(i -> newton[i] * problem.descent()[i])
                    .sum();
            assertThat(problem.curvature(newton)).isCloseTo(slope, withinPercentage(0.01));
            assertThat((problem.cost()
                                    - problem.costAfter(Arrays.stream(newton)
                                            .map(value -> 1e-6 * value)
                                            .toArray()))
                            / 2e-6)
                    .isCloseTo(slope, withinPercentage(1));
        }
    }
}

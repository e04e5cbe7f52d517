package dev.loupe.ejml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.OptimizerContract;
import dev.loupe.testkit.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class EjmlOptimizerTest extends OptimizerContract {
    @Override
    protected Optimizer optimizer() {
        return new EjmlOptimizer(new FakeContext());
    }

    @Override
    protected boolean solvesIntrinsics() {
        return true;
    }

    @Test
    void drawnErrorsScatterAsSolutionsFromNoisyBearingsDo() {
        int count = 300;
        Samples samples = new Samples(5);
        List<Vec3> points = IntStream.range(0, 25)
                .mapToObj(i -> samples.vector(1).plus(new Vec3(0, 0, 6)))
                .toList();
        List<Pose> cameras =
                IntStream.range(0, 4).mapToObj(i -> samples.pose(0.1, 1)).toList();
        List<double[]> drawn = optimizer().drawPoseErrors(seen(points, cameras, samples), Loss.SQUARED, count, 1);
        List<Pose> solved = IntStream.range(0, count)
                .mapToObj(n -> optimizer()
                        .solve(seen(points, cameras, samples), SolverSettings.steps(5))
                        .cameraFromWorld(3)
                        .times(cameras.get(3).inverse()))
                .toList();

        assertThat(drawn).hasSize(count).allMatch(draw -> Vec3.at(draw, 0).equals(Vec3.ZERO));
        assertThat(rms(drawn.stream().map(draw -> Vec3.at(draw, 6))))
                .isCloseTo(rms(solved.stream().map(Pose::translation)), withinPercentage(15));
        assertThat(rms(drawn.stream().map(draw -> Vec3.at(draw, 7))))
                .isCloseTo(rms(solved.stream().map(error -> error.rotation().log())), withinPercentage(15));
    }

    /** The first two cameras are fixed. */
    private static BundleProblem seen(List<Vec3> points, List<Pose> camerasFromWorld, Samples noise) {
        double sigma = 1e-3;
        BundleProblem problem = new BundleProblem();
        camerasFromWorld.forEach(pose -> problem.addCamera(pose, problem.cameraCount() < 2));
        for (Vec3 place : points) {
            int point = problem.addPoint(place);
            for (int camera = 0; camera < problem.cameraCount(); camera++) {
                Vec3 bearing = noise.bearing(camerasFromWorld.get(camera).apply(place), sigma);
                problem.addObservation(camera, point, bearing, sigma);
            }
        }
        return problem;
    }

    private static double rms(Stream<Vec3> errors) {
        return Math.sqrt(errors.mapToDouble(error -> error.dot(error)).average().orElseThrow());
    }

    @Test
    void aProblemThatIsSplitAmongJobsGetsTheStepThatItsCostAsksFor() {
        Samples samples = new Samples(3);
        BundleProblem small = scene(samples);
        int copies = 20_000 / small.observationCount() + 1;
        BundleProblem large = new BundleProblem();
        IntStream.range(0, small.cameraCount())
                .forEach(i -> large.addCamera(small.cameraFromWorld(i), small.isFixed(i)));
        for (int copy = 0; copy < copies; copy++) {
            int first = large.pointCount();
            IntStream.range(0, small.pointCount()).forEach(i -> large.addPoint(small.point(i)));
            IntStream.range(0, small.observationCount())
                    .forEach(o -> large.addObservation(
                            small.cameraOf(o), first + small.pointOf(o), small.bearing(o), small.sigma(o)));
        }
        assertThat(new Shards(large, new BundleObservations(large), new FakeContext()).count())
                .isGreaterThan(1);
        SparseProblem whole = new BundleAdjustment(small, Loss.SQUARED, new FakeContext());
        SparseProblem split = new BundleAdjustment(large, Loss.SQUARED, new FakeContext());
        assertThat(split.cost()).isCloseTo(copies * whole.cost(), withinPercentage(1e-6));
        // The second round shows that the shards' sums were emptied.
        for (int round = 0; round < 2; round++) {
            assertThat(split.costAfter(split.solve(1e-3).step().orElseThrow()))
                    .isCloseTo(
                            copies * whole.costAfter(whole.solve(1e-3).step().orElseThrow()), withinPercentage(1e-4));
        }
    }

    @Test
    void theGradientAndCurvatureThatDogLegUsesMatchFiniteDifferences() {
        Samples samples = new Samples(6);
        BundleProblem bundle = scene(samples);
        PoseGraph graph = new PoseGraph(PoseGraph.Group.SIM3);
        IntStream.range(0, 3).forEach(node -> graph.addNode(samples.similarity(), node == 0));
        IntStream.range(0, 2)
                .forEach(node -> graph.addEdge(
                        node, node + 1, samples.similarity(), CommonOps_DDRM.diag(1, 2, 3, 4, 5, 6, 7).data));
        for (SparseProblem problem : List.of(
                new BundleAdjustment(bundle, Loss.SQUARED, new FakeContext()),
                new BundleAdjustment(sceneWithIntrinsics(samples, 1e-4), Loss.SQUARED, new FakeContext()),
                new GraphRelaxation(graph, Loss.SQUARED))) {
            SparseProblem.Solved solved = problem.solve(1e-12);
            double[] newton = solved.step().orElseThrow();
            double slope = IntStream.range(0, newton.length)
                    .mapToDouble(i -> newton[i] * solved.descent()[i])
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

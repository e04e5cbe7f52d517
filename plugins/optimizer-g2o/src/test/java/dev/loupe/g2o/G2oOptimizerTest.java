package dev.loupe.g2o;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.math.Similarity;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.IntrinsicsJacobian;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.PositionPrior;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.testkit.OptimizerContract;
import dev.loupe.testkit.Prerequisites;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class G2oOptimizerTest extends OptimizerContract {
    private static final double[] REQUEST = NativeSolver.request(SolverSettings.steps(5));

    @BeforeEach
    void needsG2o() {
        NativeLibrary.problem().ifPresent(why -> Prerequisites.lacking(why, "LOUPE_NEEDS_G2O"));
    }

    @Override
    protected Optimizer optimizer() {
        return new G2oOptimizer();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void theJacobiansMatchFiniteDifferences(int seed) {
        Samples samples = new Samples(seed);
        BundleProblem bundle = new BundleProblem();
        PoseGraph graph = new PoseGraph(PoseGraph.Group.values()[seed % 2]);
        graph.addNode(samples.similarity(), false);
        for (int i = 0; i < 20; i++) {
            bundle.addCamera(samples.pose(1, 1), false);
            bundle.addPositionPrior(new PositionPrior(i, samples.vector(2), samples.direction(), 0.5));
            bundle.addPoint(samples.direction().times(samples.uniform(8, 50)));
            for (int camera = 0; camera <= i; camera++) {
                bundle.addObservation(
                        camera,
                        i,
                        samples.bearing(bundle.cameraFromWorld(camera).apply(bundle.point(i)), 0.3),
                        1);
            }
            Similarity node = samples.similarity();
            Similarity measured = graph.nodes()
                    .get(i)
                    .inverse()
                    .times(node)
                    .times(samples.pose(0.4, 1).toSimilarity().withScale(1.2));
            graph.addEdge(
                    i,
                    graph.addNode(node, false),
                    measured,
                    CommonOps_DDRM.identity(graph.group().dimension()).data);
        }
        assertThat(FlatProblems.Bundle.of(bundle).call(NativeSolver.jacobianRequest())[0])
                .isStrictlyBetween(0.0, 1e-6);
        assertThat(FlatProblems.Graph.of(graph).call(NativeSolver.jacobianRequest())[0])
                .isStrictlyBetween(0.0, 1e-6);
    }

    @Test
    void invalidArraysBecomeJavaExceptions() {
        double[] camera = {0, 0, 0, 0, 0, 0, 1, 1};
        double[] ahead = {0, 0, 1, 1};
        Map<String, ThrowingCallable> calls = Map.of(
                "no camera",
                        () -> bundle(camera, new int[1], new double[] {0, 0, 1}, new int[] {-1, 0}, ahead, REQUEST),
                "no point", () -> bundle(camera, new int[1], new double[] {0, 0, 1}, new int[] {0, 7}, ahead, REQUEST),
                "lengths", () -> bundle(camera, new int[2], new double[3], new int[2], ahead, REQUEST),
                "centre", () -> bundle(camera, new int[1], new double[3], new int[2], ahead, REQUEST),
                "not finite",
                        () -> bundle(
                                camera,
                                new int[1],
                                new double[] {0, 0, 1},
                                new int[2],
                                new double[] {Double.NaN, 0, 1, 1},
                                REQUEST),
                "null", () -> bundle(null, null, null, null, null, REQUEST),
                "settings", () -> bundle(camera, new int[1], new double[0], new int[0], new double[0], new double[1]),
                "two different nodes",
                        () -> NativeSolver.graph(
                                false, camera, new int[1], new int[2], camera, new double[36], REQUEST));
        calls.forEach((message, call) -> assertThatThrownBy(call)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message));
    }

    private static void bundle(
            double[] cameras, int[] holds, double[] points, int[] ends, double[] observations, double[] request) {
        NativeSolver.bundle(
                cameras, holds, points, ends, observations, new double[0], new double[0], new double[0], request);
    }

    @Test
    void theDerivativesByIntrinsicsMatchCentralDifferences() {
        Samples samples = new Samples(1);
        BundleProblem problem = new BundleProblem();
        int set = problem.addIntrinsics(new Intrinsics(new double[2], new double[] {1, 1}));
        IntStream.range(0, 3).forEach(camera -> problem.addCamera(samples.pose(1, 1), false));
        for (int i = 0; i < 30; i++) {
            int point = i % 3 == 0 ? problem.addPoint(samples.direction().times(10)) : i / 3;
            problem.addObservation(
                    i % 3,
                    point,
                    samples.direction(),
                    1,
                    new IntrinsicsJacobian(
                            set, List.of(samples.vector(1), samples.vector(1)), new double[] {0.7, -1.2}));
        }
        assertThat(FlatProblems.Bundle.of(problem).call(NativeSolver.jacobianRequest())[0])
                .isStrictlyBetween(0.0, 1e-6);
    }

    @Test
    void itUsesPositionPriors() {
        assertThat(optimizer().usesPositionPriors()).isTrue();
    }

    @Override
    protected boolean solvesIntrinsics() {
        return true;
    }
}

package dev.loupe.g2o;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.math.Similarity;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.testkit.OptimizerContract;
import dev.loupe.testkit.Prerequisites;
import dev.loupe.testkit.Samples;
import java.util.Map;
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
                        () -> NativeSolver.bundle(
                                camera, new int[1], new double[] {0, 0, 1}, new int[] {-1, 0}, ahead, REQUEST),
                "no point",
                        () -> NativeSolver.bundle(
                                camera, new int[1], new double[] {0, 0, 1}, new int[] {0, 7}, ahead, REQUEST),
                "lengths", () -> NativeSolver.bundle(camera, new int[2], new double[3], new int[2], ahead, REQUEST),
                "centre", () -> NativeSolver.bundle(camera, new int[1], new double[3], new int[2], ahead, REQUEST),
                "not finite",
                        () -> NativeSolver.bundle(
                                camera,
                                new int[1],
                                new double[] {0, 0, 1},
                                new int[2],
                                new double[] {Double.NaN, 0, 1, 1},
                                REQUEST),
                "null", () -> NativeSolver.bundle(null, null, null, null, null, REQUEST),
                "settings",
                        () -> NativeSolver.bundle(
                                camera, new int[1], new double[0], new int[0], new double[0], new double[1]),
                "two different nodes",
                        () -> NativeSolver.graph(
                                false, camera, new int[1], new int[2], camera, new double[36], REQUEST));
        calls.forEach((message, call) -> assertThatThrownBy(call)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message));
    }
}

package dev.loupe.cli.benchmark;

import static dev.loupe.cli.benchmark.Table.atMost;

import dev.loupe.api.math.Similarity;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.PoseGraph;
import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.cli.Scenes;
import dev.loupe.testkit.Samples;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;

/** Resident memory over many solves, which a leak in the JNI layer would raise. */
final class G2oMemoryBenchmark {
    private static final double MAX_GROWTH_MB = 20;

    private G2oMemoryBenchmark() {}

    /** In a JVM of its own, whose heap is all resident from the start. */
    static Table run() {
        double[] printed = Machine.fork(G2oMemoryBenchmark.class, "-Xms96m", "-Xmx96m", "-XX:+AlwaysPreTouch");
        Table table = new Table("solves", "resident MB");
        for (int i = 0; i < printed.length; i += 2) {
            table.row((int) printed[i], atMost(printed[i + 1], printed[1] + MAX_GROWTH_MB));
        }
        return table;
    }

    public static void main(String[] unused) {
        Samples samples = new Samples(1);
        BundleProblem bundle = new BundleProblem();
        PoseGraph graph = new PoseGraph(PoseGraph.Group.SIM3);
        graph.addNode(Similarity.IDENTITY, true);
        IntStream.range(0, 5).forEach(i -> bundle.addCamera(samples.pose(1, 1), i < 2));
        for (int i = 0; i < 60; i++) {
            int point = bundle.addPoint(samples.direction().times(10));
            IntStream.range(0, 5)
                    .forEach(c -> bundle.addObservation(
                            c,
                            point,
                            samples.bearing(bundle.cameraFromWorld(c).apply(bundle.point(point)), 0.01),
                            0.01));
            graph.addEdge(
                    i,
                    graph.addNode(samples.similarity(), false),
                    samples.similarity(),
                    CommonOps_DDRM.identity(7).data);
        }
        Scenes.LOUPE.withOptimizer("g2o", g2o -> {
            for (int solve = 1; solve <= 12_000; solve++) {
                SolverSettings settings = SolverSettings.steps(3)
                        .withMethod(SolverSettings.Method.values()[solve / 2 % 2])
                        .withLoss(new Loss(Loss.Kind.values()[solve % 3], 1));
                SolverReport report = solve % 2 == 0
                        ? g2o.solve(bundle, settings).report()
                        : g2o.solve(graph, settings).report();
                if (report.steps() > 0 && solve % 2000 == 0) {
                    System.out.println(solve + " "
                            + Machine.megabytes(ProcessHandle.current().pid(), "VmRSS"));
                }
            }
            return g2o;
        });
    }
}

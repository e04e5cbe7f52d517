package dev.loupe.cli.benchmark;

import static dev.loupe.cli.benchmark.Table.atMost;

import dev.loupe.api.optimize.Loss;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.cli.Invocation;
import dev.loupe.cli.OutsidePlugin;
import dev.loupe.cli.RecordingPlugin;
import dev.loupe.cli.Scenes;
import dev.loupe.cli.problem.ProblemFile;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/** Both optimisers under JMH, each taking the fewest steps that reach the same cost. */
@State(Scope.Benchmark)
public class OptimizerBenchmark {
    private static final List<String> NAMES = List.of("ejml", "g2o");

    /** The same cost is within this share of the worse of the two optimisers' results. */
    private static final double MAX_EXCESS_COST_RATIO = 1e-3;

    @Param({"windows", "problem-49-7776-pre.txt", "sphere2500.g2o", "parking-garage.g2o", "smallGrid3D.g2o"})
    private String problem;

    @Param({"ejml", "g2o"})
    private String optimizer;

    private final List<Supplier<SolverReport>> solves = new ArrayList<>();

    private record Task(BiFunction<Optimizer, SolverSettings, SolverReport> solver, SolverSettings full) {
        SolverReport solve(Optimizer optimizer, int steps) {
            return solver.apply(optimizer, new SolverSettings(steps, full.tolerance(), full.loss(), full.method()));
        }

        int fewestSteps(Optimizer optimizer) {
            double target = (1 + MAX_EXCESS_COST_RATIO)
                    * NAMES.stream()
                            .mapToDouble(
                                    name -> solve(named(name), full.maxSteps()).finalCost())
                            .max()
                            .orElseThrow();
            return IntStream.rangeClosed(1, full.maxSteps())
                    .filter(steps -> solve(optimizer, steps).finalCost() <= target)
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** Neither has anything to close, so both may be kept. */
    private static Optimizer named(String name) {
        return Scenes.LOUPE.withOptimizer(name, lent -> lent);
    }

    private static List<Task> tasks(String problem, Path windows) throws IOException {
        if (!problem.equals("windows")) {
            return List.of(new Task(
                    ProblemFile.read(Recordings.path("optimiser/" + problem), Scenes.LOUPE)::minimise,
                    SolverSettings.steps(100).withTolerance(1e-5)));
        }
        SolverSettings asInLim = SolverSettings.steps(5).withTolerance(0).withLoss(new Loss(Loss.Kind.HUBER, 0.7));
        try (Stream<Path> files = Files.list(windows)) {
            return files.filter(file -> file.toString().endsWith(".window"))
                    .sorted()
                    .map(RecordingPlugin::read)
                    .map(window -> new Task(
                            (optimizer, settings) ->
                                    optimizer.solve(window, settings).report(),
                            asInLim))
                    .toList();
        }
    }

    @Setup
    public void prepare() throws IOException {
        Optimizer chosen = named(optimizer);
        for (Task task : tasks(problem, Path.of(System.getProperty(Jmh.SCRATCH)))) {
            int steps = task.fewestSteps(chosen);
            solves.add(() -> task.solve(chosen, steps));
        }
    }

    @Benchmark
    public double solve() {
        return solves.stream().mapToDouble(solve -> solve.get().finalCost()).sum();
    }

    static Table compare(Path scratch) throws IOException, RunnerException {
        Invocation.of(
                        "run",
                        Recordings.path("kitti00/video.mp4"),
                        "--frames",
                        ":300",
                        "--pipeline",
                        "lim",
                        "--out",
                        scratch.resolve("run"),
                        "--plugins",
                        OutsidePlugin.writeJar(RecordingPlugin.class, scratch),
                        "--set",
                        "mapper.adjustment.refineLens=false",
                        "--set",
                        "optimizer=recorder",
                        "--set",
                        "optimizer.folder=" + scratch)
                .exits(0);
        Map<String, Map<String, Double>> milliseconds =
                Jmh.milliseconds(OptimizerBenchmark.class, "problem", "optimizer", scratch);
        Table table = new Table("problem", "`ejml`, ms", "`g2o`, ms", "ratio");
        milliseconds.forEach((problem, times) -> table.row(
                problem, times.get("ejml"), times.get("g2o"), atMost(times.get("ejml") / times.get("g2o"), 1.2)));
        return table;
    }
}

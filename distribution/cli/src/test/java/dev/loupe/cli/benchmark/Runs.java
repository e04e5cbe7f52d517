package dev.loupe.cli.benchmark;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.output.CameraReport;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.Learned;
import dev.loupe.cli.Trial;
import dev.loupe.cli.eval.Figure;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The queue of all runs that measure accuracy. Each core takes one at a time, and no run is made twice. */
final class Runs implements AutoCloseable {
    /** All that is kept of a run, whose map is large. The focal length is NaN unless it was estimated. */
    record Run(
            double coverage,
            Map<Figure, Double> figures,
            double longestStep,
            List<Loop> loops,
            int falseLoops,
            int wrongPlaces,
            double focal,
            double focalSigma,
            List<String> warnings) {}

    record Loop(int frame, int matchedFrame) {}

    private record Key(Trial trial, int seed) {}

    private final ExecutorService cores =
            Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    private final Map<Key, CompletableFuture<Run>> started = new HashMap<>();
    private final BiFunction<Trial, Integer, Run> runner;

    Runs(BiFunction<Trial, Integer, Run> runner) {
        this.runner = runner;
    }

    CompletableFuture<Run> start(Trial trial, int seed) {
        return started.computeIfAbsent(
                new Key(trial, seed), key -> CompletableFuture.supplyAsync(() -> runner.apply(trial, seed), cores));
    }

    /** Does other work on the same cores, in its order, and waits for it. */
    <T, R> List<R> map(List<T> inputs, Function<T, R> work) {
        List<CompletableFuture<R>> all = inputs.stream()
                .map(input -> CompletableFuture.supplyAsync(() -> work.apply(input), cores))
                .toList();
        return all.stream().map(CompletableFuture::join).toList();
    }

    /** Waits for every run, failed or not, so that none disturbs a benchmark of speed. */
    @Override
    public void close() {
        cores.shutdown();
        started.values().forEach(run -> run.exceptionally(failure -> null).join());
    }

    /** On one thread, which gives the same trajectory as any other number. */
    static Run measure(Trial trial, int seed) {
        boolean learned =
                trial.pipeline().startsWith("learned") || trial.pipeline().contains("xfeat");
        Trial.Outcome outcome = learned ? Learned.run(trial, seed, 1) : trial.run(seed, 1);
        System.err.println(Sweep.label(trial) + ", seed " + seed + ": " + outcome.figures());
        RunResult result = outcome.result();
        Optional<CameraEstimate> camera =
                trial.calibrated() ? Optional.empty() : result.calibration().map(CameraReport::estimate);
        return new Run(
                outcome.coverage(),
                outcome.figures(),
                outcome.longestStep(),
                result.loops().stream()
                        .map(loop -> new Loop(
                                result.map().keyframe(loop.keyframe()).frame(),
                                result.map().keyframe(loop.matchedKeyframe()).frame()))
                        .toList(),
                outcome.falseLoops(),
                outcome.wrongPlaces(),
                camera.map(known -> known.calibration().number("fx")).orElse(Double.NaN),
                camera.map(CameraEstimate::focalSigma).orElse(Double.NaN),
                result.warnings());
    }
}

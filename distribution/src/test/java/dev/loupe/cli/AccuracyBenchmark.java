package dev.loupe.cli;

import dev.loupe.api.math.Quantiles;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.Recordings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Accuracy on the recordings: the default pipelines over five seeds and on altered copies, and the bundles once. */
final class AccuracyBenchmark {
    private static final double KITTI_HEIGHT = 1.65;
    private static final List<Figure> FIGURES =
            List.of(Figure.COVERAGE, Figure.ATE_SIM3, Figure.ATE_SE3, Figure.T_REL, Figure.R_REL, Figure.ROT_RMSE);
    private static final List<Trial> PLAIN = List.of(
            new Trial("drive", "kitti00"),
            new Trial("drive", "kitti04"),
            new Trial("general", "kitti00"),
            new Trial("general", "euroc-mh05"),
            new Trial("general", "redkitchen"),
            new Trial("general", "tum-rpy"));

    /** An {@code online} trial has no loops, and scores the poses as they were first given. */
    private record Trial(String pipeline, String recording, Alteration change, boolean online) {
        Trial(String pipeline, String recording) {
            this(pipeline, recording, Alteration.NONE, false);
        }

        boolean isMetric() {
            return pipeline.matches("drive|song|examples/.*");
        }

        String nameOrFile() {
            return pipeline.endsWith(".json")
                    ? Invocation.HOME.resolve(pipeline).toString()
                    : pipeline;
        }

        Trial with(Alteration other) {
            return new Trial(pipeline, recording, other, online);
        }
    }

    private record Outcome(Map<Figure, Double> figures, int loops, int falseLoops) {}

    private AccuracyBenchmark() {}

    static void seeds(Path unused) {
        table(
                Stream.concat(PLAIN.stream(), Stream.of(new Trial("drive", "kitti00", Alteration.NONE, true)))
                        .toList(),
                5);
    }

    static void bundles(Path unused) {
        List<Trial> trials = new ArrayList<>();
        Stream.of("lim", "song", "rittums", "examples/lim-metric.json", "examples/song-loops.json")
                .forEach(pipeline -> trials.add(new Trial(pipeline, "kitti00")));
        Stream.of("lim", "song", "rittums", "tardif").forEach(pipeline -> trials.add(new Trial(pipeline, "kitti04")));
        trials.addAll(List.of(new Trial("lim", "euroc-mh05"), new Trial("rittums", "tum-rpy")));
        table(trials, 1);
    }

    static void altered(Path unused) {
        List<Trial> trials = new ArrayList<>();
        for (int first : new int[] {300, 700}) {
            trials.add(PLAIN.get(2).with(Alteration.from(first)));
            trials.add(PLAIN.get(0).with(Alteration.from(first)));
        }
        trials.add(PLAIN.get(3).with(Alteration.HALF_RATE));
        Stream.of(Alteration.HALF_SIZE, Alteration.MIRRORED)
                .forEach(change -> PLAIN.stream()
                        .filter(trial -> !trial.equals(PLAIN.get(2)))
                        .forEach(trial -> trials.add(trial.with(change))));
        table(trials, 1);
    }

    /** Each figure is the median over the seeds. Two runs go side by side, on a thread each. */
    private static void table(List<Trial> trials, int seeds) {
        Benchmarks.header(Stream.of(
                        Stream.of("run"),
                        FIGURES.stream().map(Figure::key),
                        Stream.of("runs with a loop", "false loops"))
                .flatMap(cells -> cells)
                .toArray(String[]::new));
        ExecutorService pair = Executors.newFixedThreadPool(2);
        List<List<CompletableFuture<Outcome>>> started = trials.stream()
                .map(trial -> IntStream.range(0, seeds)
                        .mapToObj(seed -> CompletableFuture.supplyAsync(() -> run(trial, seed), pair))
                        .toList())
                .toList();
        pair.shutdown();
        for (int i = 0; i < trials.size(); i++) {
            Trial trial = trials.get(i);
            List<Outcome> outcomes =
                    started.get(i).stream().map(CompletableFuture::join).toList();
            String how = trial.online() ? "online, loops off" : trial.change().name();
            List<Object> cells = new ArrayList<>(
                    List.of("`" + trial.pipeline() + "`, " + trial.recording() + (how.isEmpty() ? "" : ", " + how)));
            for (Figure figure : FIGURES) {
                boolean applies = outcomes.get(0).figures().containsKey(figure)
                        && (trial.isMetric() || (figure != Figure.ATE_SE3 && figure != Figure.T_REL));
                cells.add(
                        applies
                                ? String.format(
                                        "%.3f",
                                        Quantiles.median(outcomes.stream()
                                                .mapToDouble(outcome ->
                                                        outcome.figures().get(figure))
                                                .toArray()))
                                : "");
            }
            cells.add(outcomes.stream().filter(outcome -> outcome.loops() > 0).count());
            cells.add(outcomes.stream().mapToInt(Outcome::falseLoops).sum());
            Benchmarks.row(cells.toArray());
        }
    }

    private static Outcome run(Trial trial, int seed) {
        Path folder = Recordings.path(trial.recording());
        FootageSettings reading = trial.recording().equals("tum-rpy")
                ? FootageSettings.defaults().withCalibration(Scenes.LOUPE.readCalibration(folder.resolve("TUM1.yaml")))
                : FootageSettings.defaults();
        RunSettings settings = RunSettings.defaults().withThreads(1);
        List<String> overrides = trial.online()
                ? List.of("seed=" + seed, "loopDetector=none", "loopCloser=none")
                : List.of("seed=" + seed);
        try (Footage footage = trial.change()
                .apply(Scenes.LOUPE.openFootage(folder.resolve("video.mp4").toString(), reading, notice -> {}))) {
            RunOutcome outcome = Scenes.LOUPE.run(
                    Scenes.LOUPE.pipeline(trial.nameOrFile(), overrides),
                    footage,
                    trial.isMetric() ? settings.withCameraHeight(KITTI_HEIGHT) : settings,
                    new RunListener() {});
            outcome.failure().ifPresent(failure -> {
                throw failure;
            });
            RunResult result = outcome.result();
            Trajectory truth = trial.change().truth(Trajectory.read(RealRun.truthOf(trial.recording())), result);
            return new Outcome(
                    Score.of(
                            truth,
                            Scenes.largestMap(
                                    result,
                                    trial.online()
                                            ? FrameResult::onlineWorldFromCamera
                                            : FrameResult::worldFromCamera)),
                    result.loops().size(),
                    Scenes.falseLoops(result, truth));
        }
    }
}

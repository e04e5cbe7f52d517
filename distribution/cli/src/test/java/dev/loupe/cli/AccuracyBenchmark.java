package dev.loupe.cli;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.output.CameraReport;
import dev.loupe.cli.eval.Figure;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Accuracy on the recordings: the default pipelines over five seeds and on altered copies, and the bundles once. */
final class AccuracyBenchmark {

    private static final List<Figure> FIGURES =
            List.of(Figure.ATE_SIM3, Figure.ATE_SE3, Figure.T_REL, Figure.T_REL_SIM3, Figure.R_REL, Figure.ROT_RMSE);
    private static final List<Trial> PLAIN = List.of(
            new Trial("drive", "kitti00"),
            new Trial("drive", "kitti04"),
            new Trial("general", "kitti00"),
            new Trial("general", "euroc-mh05"),
            new Trial("general", "redkitchen"),
            new Trial("general", "tum-rpy"));

    private static final List<Trial> FILMED = List.of(
            new Trial("general", "campus-loop"),
            new Trial("general", "courthouse"),
            new Trial("general", "phone-lund"),
            new Trial("general", "arkit-room"),
            new Trial("general", "drone-village"),
            PLAIN.get(2).with(Alteration.every(4)),
            PLAIN.get(4).with(Alteration.every(15)));

    /** All that is kept of a run, whose map is large. */
    private record Outcome(
            double coverage,
            Map<Figure, Double> figures,
            double longestStep,
            int loops,
            int falseLoops,
            double focal,
            double focalSigma) {}

    private AccuracyBenchmark() {}

    static void seeds(Path unused) {
        table(
                Stream.concat(PLAIN.stream(), Stream.of(new Trial("drive", "kitti00", Alteration.NONE, true)))
                        .toList(),
                5);
    }

    static void filmed(Path unused) {
        table(FILMED, 5);
    }

    static void uncalibrated(Path unused) {
        table(
                Stream.concat(
                                PLAIN.stream().filter(trial -> !trial.equals(PLAIN.get(2))),
                                FILMED.subList(0, 5).stream())
                        .map(Trial::uncalibrated)
                        .toList(),
                5);
    }

    static void bundles(Path unused) {
        List<Trial> trials = new ArrayList<>();
        Stream.of(
                        "lim",
                        "song",
                        "rittums",
                        "rittums loopCloser=pose-graph",
                        "examples/lim-metric.json",
                        "examples/song-loops.json")
                .forEach(pipeline -> trials.add(new Trial(pipeline, "kitti00")));
        Stream.of("general", "lim", "song", "rittums", "rittums detector=surf descriptor=surf", "tardif")
                .forEach(pipeline -> trials.add(new Trial(pipeline, "kitti04")));
        trials.addAll(List.of(
                new Trial("lim", "euroc-mh05"), new Trial("rittums", "tum-rpy"), new Trial("tardif", "paris-rig")));
        table(trials, 1);
    }

    /** Each bundle with one option changed. */
    static void departures(Path unused) {
        table(
                Stream.concat(
                                Stream.of(
                                                "song scaleCorrector.drift=1",
                                                "song scaleCorrector.smooth=true",
                                                "song tracker.epipolarRadius=10",
                                                "song detector.levels=1",
                                                "song descriptor.oriented=true",
                                                "song tracker.stableKeyframes=1",
                                                "song tracker.motionAsHypothesis=false",
                                                "tardif tracker.motionAsHypothesis=false",
                                                "tardif tracker.reach=0")
                                        .map(pipeline -> new Trial(pipeline, "kitti04")),
                                Stream.of(
                                                "rittums tracker.retryRotation=true",
                                                "rittums mapper.worstOutliers=3",
                                                "rittums tracker.retryRotation=true mapper.worstOutliers=3")
                                        .map(pipeline -> new Trial(pipeline, "tum-rpy")))
                        .toList(),
                1);
    }

    static void altered(Path unused) {
        List<Trial> trials = new ArrayList<>();
        for (int first : new int[] {300, 700}) {
            trials.add(PLAIN.get(2).with(Alteration.from(first)));
            trials.add(PLAIN.get(0).with(Alteration.from(first)));
        }
        trials.add(PLAIN.get(3).with(Alteration.every(2)));
        trials.addAll(List.of(
                PLAIN.get(3).with(Alteration.every(10)),
                PLAIN.get(5).with(Alteration.every(5)),
                FILMED.get(3).with(Alteration.every(3))));
        Stream.of(FILMED.get(0), FILMED.get(1), FILMED.get(2), FILMED.get(3), FILMED.get(5), PLAIN.get(3), PLAIN.get(4))
                .forEach(trial -> trials.add(trial.with(trial.change().backwards())));
        Stream.of(FILMED.get(0), FILMED.get(4)).forEach(trial -> trials.add(trial.with(Alteration.HALF_SIZE)));
        Stream.of(Alteration.HALF_SIZE, Alteration.MIRRORED)
                .forEach(change -> PLAIN.stream()
                        .filter(trial -> !trial.equals(PLAIN.get(2)))
                        .forEach(trial -> trials.add(trial.with(change))));
        table(trials, 1);
    }

    /** Each figure is the median over the seeds. Two runs go side by side, on a thread each. */
    private static void table(List<Trial> trials, int seeds) {
        table(trials, seeds, (trial, seed) -> trial.run(seed, 1));
    }

    static void table(List<Trial> trials, int seeds, BiFunction<Trial, Integer, Trial.Outcome> runner) {
        Benchmarks.header(Stream.of(
                        Stream.of("run", "coverage"),
                        FIGURES.stream().map(Figure::key),
                        Stream.of("longest step", "runs with a loop", "false loops", "focal length", "focalSigma"))
                .flatMap(cells -> cells)
                .toArray(String[]::new));
        ExecutorService pair = Executors.newFixedThreadPool(2);
        List<List<CompletableFuture<Outcome>>> started = trials.stream()
                .map(trial -> IntStream.range(0, seeds)
                        .mapToObj(
                                seed -> CompletableFuture.supplyAsync(() -> summarise(runner.apply(trial, seed)), pair))
                        .toList())
                .toList();
        pair.shutdown();
        for (int i = 0; i < trials.size(); i++) {
            Trial trial = trials.get(i);
            List<Outcome> outcomes =
                    started.get(i).stream().map(CompletableFuture::join).toList();
            String how = trial.online() ? "online, no loops" : trial.change().name();
            List<Object> cells = new ArrayList<>(
                    List.of("`" + trial.pipeline() + "`, " + trial.recording() + (how.isEmpty() ? "" : ", " + how)));
            cells.add(median(outcomes, Outcome::coverage));
            for (Figure figure : FIGURES) {
                boolean applies = outcomes.get(0).figures().containsKey(figure)
                        && (trial.isMetric() || (figure != Figure.ATE_SE3 && figure != Figure.T_REL));
                cells.add(
                        applies ? median(outcomes, outcome -> outcome.figures().get(figure)) : "");
            }
            cells.add(outcomes.get(0).figures().isEmpty() ? median(outcomes, Outcome::longestStep) : "");
            cells.add(outcomes.stream().filter(outcome -> outcome.loops() > 0).count());
            cells.add(
                    outcomes.get(0).figures().isEmpty()
                            ? ""
                            : outcomes.stream().mapToInt(Outcome::falseLoops).sum());
            cells.add(trial.calibrated() ? "" : median(outcomes, Outcome::focal));
            cells.add(trial.calibrated() ? "" : median(outcomes, Outcome::focalSigma));
            Benchmarks.row(cells.toArray());
        }
    }

    private static String median(List<Outcome> outcomes, ToDoubleFunction<Outcome> figure) {
        double median = Quantiles.median(outcomes.stream().mapToDouble(figure).toArray());
        return String.format(median < 0.1 ? "%.4f" : "%.3f", median);
    }

    private static Outcome summarise(Trial.Outcome outcome) {
        Optional<CameraEstimate> camera = outcome.result().calibration().map(CameraReport::estimate);
        return new Outcome(
                outcome.coverage(),
                outcome.figures(),
                outcome.longestStep(),
                outcome.result().loops().size(),
                outcome.falseLoops(),
                camera.map(known -> known.calibration().number("fx")).orElse(Double.NaN),
                camera.map(CameraEstimate::focalSigma).orElse(Double.NaN));
    }
}

package dev.loupe.cli.benchmark;

import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import dev.loupe.cli.Trial;
import dev.loupe.cli.eval.Figure;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What each step of the default pipelines costs, and what the error becomes without it. */
final class AblationBenchmark {

    private static final List<Trial> RECORDINGS = Stream.concat(
                    Stream.of("kitti00", "kitti04").map(name -> new Trial("drive", name)),
                    Stream.of(
                                    "euroc-mh05",
                                    "redkitchen",
                                    "tum-rpy",
                                    "arkit-room",
                                    "drone-village",
                                    "courthouse",
                                    "turntable")
                            .map(name -> new Trial("general", name)))
            .toList();

    /** The overrides are what leaves the step out. */
    record Step(String name, String overrides) {}

    private static final List<Step> STEPS = List.of(
            new Step("the whole refinement", "refiner=none"),
            new Step("linking keyframes again", "refiner.partners=0"),
            new Step("fitting the shutter and the distortion", "refiner.correctCamera=false"),
            new Step("all but two steps of the last adjustment", "refiner.steps=2"),
            new Step("checking the calibration", "cameraEstimator=none"),
            new Step("refining the lens in turns", "mapper.refineLens=false"),
            new Step("recognising places", "loopDetector=none loopCloser=none"),
            new Step("seeking lost landmarks again", "tracker.localKeyframes=1"),
            new Step("the checks of the result", "checks=none"),
            new Step("half of the tracks", "tracker.tracks=250"));

    /** {@code seconds} are those of the processor. */
    record Cost(double seconds, double error, double coverage) {}

    private AblationBenchmark() {}

    static Table run() {
        // The compiler would otherwise slow whichever run came first.
        measure(RECORDINGS.get(1));
        return table(RECORDINGS, STEPS, AblationBenchmark::measure);
    }

    private static Cost measure(Trial trial) {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long start = threads.getCurrentThreadCpuTime();
        Runs.Run run = Runs.measure(trial, 0);
        return new Cost(
                (threads.getCurrentThreadCpuTime() - start) / 1e9, run.figures().get(Figure.ATE_SIM3), run.coverage());
    }

    static Table table(List<Trial> recordings, List<Step> steps, Function<Trial, Cost> measure) {
        Table table = new Table("left out", "time saved, %", "error, times", "at worst", "on", "least coverage");
        try (Runs cores = new Runs(Runs::measure)) {
            List<Trial> trials = new ArrayList<>(recordings);
            steps.forEach(step -> recordings.forEach(
                    trial -> trials.add(new Trial(trial.pipeline() + " " + step.overrides(), trial.recording()))));
            List<List<Cost>> costs = Lists.partition(cores.map(trials, measure), recordings.size());
            List<Cost> whole = costs.get(0);
            for (int n = 0; n < steps.size(); n++) {
                List<Cost> without = costs.get(n + 1);
                double[] errors = ratios(without, whole, Cost::error);
                int worst = Doubles.indexOf(errors, Doubles.max(errors));
                table.row(
                        steps.get(n).name(),
                        100 * (1 - geometricMean(ratios(without, whole, Cost::seconds))),
                        geometricMean(errors),
                        errors[worst],
                        recordings.get(worst).recording(),
                        without.stream().mapToDouble(Cost::coverage).min().orElseThrow());
            }
        }
        return table;
    }

    private static double[] ratios(List<Cost> without, List<Cost> whole, ToDoubleFunction<Cost> figure) {
        return IntStream.range(0, whole.size())
                .mapToDouble(i -> figure.applyAsDouble(without.get(i)) / figure.applyAsDouble(whole.get(i)))
                .toArray();
    }

    private static double geometricMean(double[] values) {
        return Math.exp(Arrays.stream(values).map(Math::log).average().orElseThrow());
    }
}

package dev.loupe.cli.benchmark;

import static dev.loupe.cli.benchmark.Table.atLeast;
import static dev.loupe.cli.benchmark.Table.atMost;

import dev.loupe.api.math.Quantiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Whether what Loupe says of its results is true: their grades, and the sigmas of their scales. */
final class VerdictBenchmark {
    private static final String FAILING = "LOUPE_FAILING";
    private static final String TUNING = "All that set thresholds";
    private static final String HELD_OUT = "All held out";
    private static final int MIN_RUNS = 150;
    private static final int MIN_WRONG_RUNS = 40;

    private VerdictBenchmark() {}

    static Path failingCases() {
        String failing = System.getenv(FAILING);
        if (failing == null) {
            throw new IllegalStateException(FAILING + " must name the folder of the failing cases");
        }
        return Path.of(failing);
    }

    static Table grades(Path scratch) {
        List<GradedRun> runs;
        try (Runs cores = new Runs(Runs::measure)) {
            runs = cores.map(VerdictCorpus.all(failingCases()), one -> {
                GradedRun run = GradedRun.run(one, scratch.resolve(one.name().replaceAll("\\W+", "-")));
                System.err.println(run);
                return run;
            });
        }
        Table table = new Table(
                "source",
                "runs",
                "wrong",
                "of those `good`",
                "right",
                "of those `good`",
                "focal lengths",
                "within three sigmas");
        for (boolean heldOut : new boolean[] {false, true}) {
            List<GradedRun> half = those(runs, run -> run.of().heldOut() == heldOut);
            grouped(half, run -> run.of().source() + (heldOut ? ", held out" : ""))
                    .forEach((source, own) -> addGrades(table, source, own, false));
            addGrades(table, heldOut ? HELD_OUT : TUNING, half, heldOut);
        }
        table.require(runs.size() >= MIN_RUNS, "there are too few runs");
        table.require(those(runs, GradedRun::isWrong).size() >= MIN_WRONG_RUNS, "too few runs are wrong");
        return table;
    }

    private static void addGrades(Table table, String name, List<GradedRun> runs, boolean bounded) {
        List<GradedRun> wrong = those(runs, GradedRun::isWrong);
        List<GradedRun> right = those(runs, GradedRun::isRight);
        List<GradedRun> focal = those(runs, run -> Double.isFinite(run.focalSigmas()));
        int missed = those(wrong, GradedRun::isGood).size();
        int passed = those(right, GradedRun::isGood).size();
        int held = those(focal, run -> run.focalSigmas() <= 3).size();
        table.row(
                name,
                runs.size(),
                wrong.size(),
                bounded ? atMost(missed, 0.05 * wrong.size()) : missed,
                right.size(),
                bounded ? atLeast(passed, 0.85 * right.size()) : passed,
                focal.size(),
                bounded ? atLeast(held, 0.95 * focal.size()) : held);
    }

    static Table scales(Path scratch) throws IOException {
        List<ScaleSigmas.Sample> samples = ScaleSigmas.measure(scratch);
        Table table = new Table("source of the scale", "scales", "within three sigmas", "median sigma, %");
        grouped(samples, ScaleSigmas.Sample::source).forEach((source, own) -> addScales(table, source, own, 0));
        addScales(table, TUNING, those(samples, sample -> !VerdictCorpus.isHeldOut(sample.recording())), 0);
        addScales(table, HELD_OUT, those(samples, sample -> VerdictCorpus.isHeldOut(sample.recording())), 0.95);
        return table;
    }

    private static void addScales(Table table, String name, List<ScaleSigmas.Sample> samples, double minShare) {
        table.row(
                name,
                samples.size(),
                atLeast(those(samples, ScaleSigmas.Sample::holds).size(), minShare * samples.size()),
                100 * Quantiles.median(samples.size(), n -> samples.get(n).sigma()));
    }

    private static <T> List<T> those(List<T> all, Predicate<T> wanted) {
        return all.stream().filter(wanted).toList();
    }

    private static <T> Map<String, List<T>> grouped(List<T> all, Function<T, String> name) {
        return all.stream().collect(Collectors.groupingBy(name, LinkedHashMap::new, Collectors.toList()));
    }
}

package dev.loupe.cli.tune;

import com.google.common.collect.Lists;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.math.Quantiles;
import dev.loupe.cli.compare.Difference;
import dev.loupe.cli.compare.Result;
import dev.loupe.cli.compare.Trial;
import dev.loupe.cli.compare.Trials;
import dev.loupe.cli.compare.Variant;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.report.Spreadsheet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Searches on some inputs, and then has the winner meet the start on other seeds and inputs.
 *
 * @param runner does the trials that are missing
 */
public record Tuning(
        Trials trials, Consumer<List<Trial>> runner, Variant start, List<Dimension> dimensions, Goal goal) {
    public static final int MIN_SETTINGS = 4;

    private static final int FINALISTS = 3;

    /** The share of the runs that go to trying the best again, with further seeds. */
    private static final double FINAL_SHARE = 0.25;

    private static final int FIRST_VALIDATION_SEED = 1000;

    /**
     * The end of a search.
     *
     * @param tried every run of the search
     */
    public record Found(Variant winner, List<Result> tried) {}

    /**
     * How the winner has done against the start.
     *
     * @param gain the share of the start's error or time that it saves
     */
    public record Validation(Difference difference, double gain, List<Trial> trials) {}

    private List<Result> results(List<Variant> variants, List<String> inputs, int firstSeed, int seeds) {
        List<Trial> all = trials.all(variants, inputs, firstSeed, seeds);
        runner.accept(all);
        return all.stream().map(Result::of).toList();
    }

    private Variant at(double[] place) {
        return start.with(IntStream.range(0, place.length)
                .mapToObj(axis -> dimensions.get(axis).at(place[axis]))
                .toList());
    }

    private double lossOf(Variant variant, Collection<Result> results) {
        return goal.loss(results.stream()
                .filter(run -> run.trial().variant().equals(variant))
                .toList());
    }

    /** With at most {@code settings} runs on each input. The start goes first, and warms the process up. */
    public Found search(List<String> inputs, int settings) {
        List<Result> tried = new ArrayList<>(results(List.of(start), inputs, 0, 1));
        int moreSeeds = (int) (FINAL_SHARE * settings / FINALISTS);
        List<double[]> ranked = Search.run(dimensions.size(), settings - 1 - moreSeeds * FINALISTS, places -> {
            List<Variant> variants = places.stream().map(this::at).toList();
            List<Result> results = results(variants, inputs, 0, 1);
            addNew(results, tried);
            return variants.stream()
                    .mapToDouble(variant -> lossOf(variant, results))
                    .toArray();
        });
        List<Variant> finalists =
                ranked.stream().map(this::at).distinct().limit(FINALISTS).toList();
        addNew(results(finalists, inputs, 1, moreSeeds), tried);
        Variant winner = Collections.min(finalists, Comparator.comparingDouble(variant -> lossOf(variant, tried)));
        return new Found(winner, List.copyOf(tried));
    }

    private static void addNew(List<Result> results, List<Result> tried) {
        results.stream()
                .filter(run -> tried.stream().noneMatch(other -> other.trial().equals(run.trial())))
                .forEach(tried::add);
    }

    public Validation validate(Variant winner, List<String> inputs, int seeds) {
        List<Result> results = results(List.of(start, winner), inputs, FIRST_VALIDATION_SEED, seeds);
        Function<Variant, double[]> bySeed = variant -> IntStream.range(0, seeds)
                .mapToDouble(n -> lossOf(
                        variant,
                        results.stream()
                                .filter(run -> run.trial().seed() == FIRST_VALIDATION_SEED + n)
                                .toList()))
                .toArray();
        double[] before = bySeed.apply(start);
        double[] after = bySeed.apply(winner);
        return new Validation(
                Difference.of(before, after),
                1 - Quantiles.median(after) / Quantiles.median(before),
                Lists.transform(results, Result::trial));
    }

    /** A row for each run of a search, with a column for each option. */
    public List<Map<String, String>> rows(Found found) {
        List<Map<String, String>> rows = new ArrayList<>();
        for (Result run : found.tried()) {
            Trial trial = run.trial();
            Map<String, String> row = new LinkedHashMap<>();
            row.put("input", InputFormat.nameOf(trial.input()));
            dimensions.forEach(dimension -> row.put(dimension.path(), ""));
            trial.variant().overrides().stream()
                    .skip(start.overrides().size())
                    .forEach(given ->
                            row.put(given.substring(0, given.indexOf('=')), given.substring(given.indexOf('=') + 1)));
            row.put("seed", Integer.toString(trial.seed()));
            row.put("status", run.outcome().status());
            Stream.of(Figure.ATE_SIM3, Figure.COVERAGE)
                    .forEach(figure -> row.put(figure.key(), Spreadsheet.cell(run.get(figure.key()), 4)));
            row.put(Result.SECONDS, run.outcome().seconds());
            row.put("message", run.outcome().message());
            row.put("folder", trial.link());
            rows.add(row);
        }
        return rows;
    }
}

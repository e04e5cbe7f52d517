package dev.loupe.cli.compare;

import dev.loupe.api.input.InputFormat;
import dev.loupe.api.math.Quantiles;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.report.Spreadsheet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The runs of one setting on one input.
 *
 * @param scored whether the input has a truth
 */
public record Standing(String input, Variant variant, List<Result> runs, boolean scored) {
    static final List<String> FIGURES = Stream.concat(
                    Stream.of(Figure.values()).map(Figure::key), Stream.of(Result.SECONDS))
            .toList();

    /** For each input, its settings in their order. */
    public static List<List<Standing>> of(List<Result> results) {
        return grouped(results, result -> result.trial().input()).stream()
                .map(ofInput -> {
                    boolean scored = ofInput.stream().anyMatch(Result::isScored);
                    return grouped(ofInput, result -> result.trial().variant()).stream()
                            .map(runs -> new Standing(
                                    runs.get(0).trial().input(),
                                    runs.get(0).trial().variant(),
                                    runs,
                                    scored))
                            .toList();
                })
                .toList();
    }

    private static Collection<List<Result>> grouped(List<Result> results, Function<Result, Object> key) {
        return results.stream()
                .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    /** Of the runs that have it. A time with warming up counts only where there is no other. */
    public double[] values(String figure) {
        boolean warmOnly = figure.equals(Result.SECONDS)
                && runs.stream()
                        .anyMatch(run -> run.outcome().isDone() && run.outcome().isWarm());
        return runs.stream()
                .filter(run -> !warmOnly || run.outcome().isWarm())
                .mapToDouble(run -> run.get(figure))
                .filter(Double::isFinite)
                .toArray();
    }

    /** Of the runs that have ended. */
    public double[] losses() {
        return runs.stream()
                .filter(run -> !run.outcome().isMissing())
                .mapToDouble(run -> run.loss(scored))
                .toArray();
    }

    /** The median; infinite if half of the runs have failed. */
    public double loss() {
        double median = Quantiles.median(losses());
        return Double.isNaN(median) ? Double.POSITIVE_INFINITY : median;
    }

    /** Its row of the summary, beside the other settings of its input. */
    Map<String, String> rowAmong(List<Standing> all) {
        Map<String, String> row = new LinkedHashMap<>();
        row.put("input", InputFormat.nameOf(input));
        row.put("pipeline", variant.pipeline());
        row.put("set", String.join(" ", variant.overrides()));
        row.put("runs", Integer.toString(runs.size()));
        row.put(
                "done",
                Long.toString(
                        runs.stream().filter(run -> run.outcome().isDone()).count()));
        for (String figure : FIGURES) {
            double[] values = values(figure);
            int decimals = figure.equals(Result.SECONDS) ? 2 : 4;
            row.put(figure, Spreadsheet.cell(Quantiles.median(values), decimals));
            row.put(figure + "_min", Spreadsheet.cell(Quantiles.of(values, 0), decimals));
            row.put(figure + "_max", Spreadsheet.cell(Quantiles.of(values, 1), decimals));
        }
        Standing first = all.get(0);
        boolean comparable = !equals(first) && Double.isFinite(first.loss());
        row.put("difference", comparable ? Spreadsheet.cell(100 * (loss() / first.loss() - 1), 1) : "");
        row.put(
                "answer",
                equals(first)
                        ? "the baseline"
                        : Difference.of(first.losses(), losses()).toString());
        boolean best = all.stream().allMatch(other -> loss() <= other.loss())
                && all.stream().anyMatch(other -> loss() < other.loss());
        row.put("best", best ? "1" : "0");
        return row;
    }
}

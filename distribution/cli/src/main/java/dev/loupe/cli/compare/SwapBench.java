package dev.loupe.cli.compare;

import dev.loupe.api.input.InputFormat;
import dev.loupe.api.math.Quantiles;
import dev.loupe.cli.batch.Outcome;
import dev.loupe.cli.bench.Measurement;
import dev.loupe.cli.bench.Ranking;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.task.Cluster;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Measures parts that cannot work alone, by swapping each into a run. */
public record SwapBench(
        String slot, Map<String, Variant> parts, Trials trials, Cluster cluster, Consumer<String> notices) {
    /** Adds each part to the ranking, and returns the comparison of all runs. */
    public Comparison measure(List<String> inputs, int seeds, Ranking ranking) {
        List<Trial> all = new ArrayList<>();
        for (String input : inputs) {
            String reference = trials.ensureReference(input, cluster);
            notices.accept(InputFormat.nameOf(input) + " is scored against " + reference);
            ranking.begin(InputFormat.nameOf(input), reference + ". compare.html has the runs");
            List<Trial> own = trials.all(List.copyOf(parts.values()), List.of(input), 0, seeds);
            trials.run(own, own, cluster);
            all.addAll(own);
            parts.forEach((part, variant) -> add(
                    part,
                    new Standing(
                            input,
                            variant,
                            own.stream()
                                    .filter(trial -> trial.variant().equals(variant))
                                    .map(Result::of)
                                    .toList(),
                            true),
                    ranking));
        }
        return new Comparison(all);
    }

    private void add(String part, Standing standing, Ranking ranking) {
        if (Double.isInfinite(standing.loss())) {
            Outcome worst = Collections.max(standing.runs(), Comparator.comparingDouble(run -> run.loss(true)))
                    .outcome();
            ranking.fail(
                    part,
                    worst.isDone() ? "its runs could not be scored" : (worst.status() + " " + worst.message()).strip());
            return;
        }
        Map<String, Double> figures = new LinkedHashMap<>();
        Stream.of(Figure.ATE_SIM3, Figure.ROT_RMSE, Figure.COVERAGE)
                .forEach(figure -> figures.put(figure.key(), Quantiles.median(standing.values(figure.key()))));
        double milliseconds = Quantiles.median(standing.runs().stream()
                .filter(Result::isScored)
                .map(Result::summary)
                .mapToDouble(summary -> 1000
                        * summary.path("parts").path(slot).path("seconds").asDouble()
                        / summary.path("frames").asDouble())
                .toArray());
        // Logarithms, so that each input counts alike.
        ranking.add(part, new Measurement(milliseconds, -Math.log(standing.loss()), figures, List.of(), List.of()));
    }
}

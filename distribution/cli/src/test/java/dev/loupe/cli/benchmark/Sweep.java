package dev.loupe.cli.benchmark;

import dev.loupe.api.math.Quantiles;
import dev.loupe.cli.Trial;
import dev.loupe.cli.benchmark.Runs.Run;
import dev.loupe.cli.eval.Figure;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A benchmark of accuracy: a row for each trial, with the medians over the seeds from 0 on. */
record Sweep(int seeds, List<Row> rows) {
    private static final List<Figure> FIGURES =
            List.of(Figure.ATE_SIM3, Figure.ATE_SE3, Figure.T_REL, Figure.T_REL_SIM3, Figure.R_REL, Figure.ROT_RMSE);

    /** A trial and its bounds. */
    static final class Row {
        private final Trial trial;
        private final Map<Figure, Double> maxMedians = new EnumMap<>(Figure.class);
        private final Map<String, Predicate<Run>> demands = new LinkedHashMap<>();
        private double minCoverage;
        private double maxLongestStep = Double.POSITIVE_INFINITY;
        private double maxFalseLoops = Double.POSITIVE_INFINITY;
        private double calibratedFocal = Double.NaN;
        private double maxFocalErrorPercent = Double.POSITIVE_INFINITY;

        /** With no bound. */
        Row(Trial trial) {
            this.trial = trial;
        }

        /** The median run has nearly every frame in one map, and no run has a false loop. */
        static Row tracked(Trial trial) {
            return new Row(trial).coverage(0.99).falseLoops(0);
        }

        Row coverage(double min) {
            minCoverage = min;
            return this;
        }

        Row atMost(Figure figure, double maxMedian) {
            maxMedians.put(figure, maxMedian);
            return this;
        }

        Row longestStep(double max) {
            maxLongestStep = max;
            return this;
        }

        /** Summed over the seeds. */
        Row falseLoops(int max) {
            maxFalseLoops = max;
            return this;
        }

        Row focal(double calibratedPixels, double maxErrorPercent) {
            calibratedFocal = calibratedPixels;
            maxFocalErrorPercent = maxErrorPercent;
            return this;
        }

        /** @param demand completes the sentence "it must ..." */
        Row everySeed(String demand, Predicate<Run> holds) {
            demands.put(demand, holds);
            return this;
        }

        Row everySeedClosesLoop(int laterFrom, int earlierUpTo) {
            return everySeed(
                    "close a loop from frame " + laterFrom + " or later to frame " + earlierUpTo + " or earlier",
                    run -> run.loops().stream()
                            .anyMatch(loop -> loop.frame() >= laterFrom && loop.matchedFrame() <= earlierUpTo));
        }

        private void addTo(Table table, List<Run> runs) {
            boolean scored = !runs.get(0).figures().isEmpty();
            List<Object> cells = new ArrayList<>();
            cells.add(label(trial));
            cells.add(Table.atLeast(median(runs, Run::coverage), minCoverage));
            FIGURES.forEach(figure -> cells.add(cell(figure, runs)));
            cells.add(scored ? "" : Table.atMost(median(runs, Run::longestStep), maxLongestStep));
            cells.add(runs.stream().filter(run -> !run.loops().isEmpty()).count());
            cells.add(
                    scored
                            ? Table.atMost(
                                    runs.stream().mapToInt(Run::falseLoops).sum(), maxFalseLoops)
                            : "");
            if (trial.calibrated()) {
                cells.addAll(List.of("", "", ""));
            } else {
                double focal = median(runs, Run::focal);
                cells.add(focal);
                cells.add(
                        Double.isNaN(calibratedFocal)
                                ? ""
                                : Table.nearZero(100 * (focal / calibratedFocal - 1), maxFocalErrorPercent));
                cells.add(100 * median(runs, Run::focalSigma));
            }
            table.row(cells.toArray());
            demands.forEach((demand, holds) -> {
                for (int seed = 0; seed < runs.size(); seed++) {
                    table.require(holds.test(runs.get(seed)), label(trial) + ": seed " + seed + " must " + demand);
                }
            });
        }

        private Object cell(Figure figure, List<Run> runs) {
            boolean needsMetres = figure == Figure.ATE_SE3 || figure == Figure.T_REL;
            boolean applies = runs.stream().allMatch(run -> run.figures().containsKey(figure))
                    && (trial.isMetric() || !needsMetres);
            double median = applies ? median(runs, run -> run.figures().get(figure)) : Double.NaN;
            if (maxMedians.containsKey(figure)) {
                return Table.atMost(median, maxMedians.get(figure));
            }
            return applies ? median : "";
        }
    }

    Sweep(int seeds, Row... rows) {
        this(seeds, List.of(rows));
    }

    static String label(Trial trial) {
        String how = trial.online() ? "online, no loops" : trial.change().name();
        return "`" + trial.pipeline() + "`, " + trial.recording() + (how.isEmpty() ? "" : ", " + how);
    }

    /** The rows whose names hold this text. */
    Sweep only(String text) {
        return new Sweep(
                seeds,
                rows.stream().filter(row -> label(row.trial).contains(text)).toList());
    }

    void start(Runs runs) {
        for (Row row : rows) {
            for (int seed = 0; seed < seeds; seed++) {
                runs.start(row.trial, seed);
            }
        }
    }

    Table table(Runs runs) {
        start(runs);
        List<String> columns = new ArrayList<>(List.of("run", "coverage"));
        FIGURES.forEach(figure -> columns.add(figure.key()));
        columns.addAll(List.of(
                "longest step", "runs with a loop", "false loops", "focal length", "its error, %", "its sigma, %"));
        Table table = new Table(columns.toArray(String[]::new));
        for (Row row : rows) {
            row.addTo(
                    table,
                    IntStream.range(0, seeds)
                            .mapToObj(seed -> runs.start(row.trial, seed).join())
                            .toList());
        }
        return table;
    }

    private static double median(List<Run> runs, ToDoubleFunction<Run> figure) {
        return Quantiles.median(runs.stream().mapToDouble(figure).toArray());
    }
}

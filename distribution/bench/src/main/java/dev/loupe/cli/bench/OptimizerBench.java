package dev.loupe.cli.bench;

import dev.loupe.api.input.InputException;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.optimize.SolverSettings;
import dev.loupe.runtime.Parts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** How much of the cost that can be removed an optimiser leaves, and in what time. */
final class OptimizerBench implements SlotBench {
    private static final List<Integer> STEPS = List.of(1, 2, 4, 8);
    private static final int THOROUGH_STEPS = 30;

    /** A problem with its cost at the start, and after the default optimiser has taken its time. */
    private record Known(RecordedProblems.Problem problem, double initial, double least) {}

    /** What is left, as a share of what can be removed. */
    private record Solved(double excess, double milliseconds) {}

    private final Optimizer judge;
    private final List<Known> problems;

    OptimizerBench(RecordedProblems recorded, Optimizer judge) {
        this.judge = judge;
        problems = recorded.all().stream()
                .map(problem -> new Known(problem, costAfter(0, problem), costAfter(THOROUGH_STEPS, problem)))
                .filter(known -> known.least < known.initial)
                .toList();
        if (problems.isEmpty()) {
            throw new InputException("the run has put no problem to its optimiser");
        }
    }

    private double costAfter(int steps, RecordedProblems.Problem problem) {
        return problem.solver().apply(judge, limited(problem, steps)).applyAsDouble(judge);
    }

    private static SolverSettings limited(RecordedProblems.Problem problem, int steps) {
        return SolverSettings.steps(steps)
                .withLoss(problem.settings().loss())
                .withMethod(problem.settings().method());
    }

    private Solved solve(
            List<Known> some, Optimizer part, Function<RecordedProblems.Problem, SolverSettings> settings) {
        double excess = 0;
        long nanoseconds = 0;
        for (Known known : some) {
            long start = System.nanoTime();
            ToDoubleFunction<Optimizer> answer = known.problem.solver().apply(part, settings.apply(known.problem));
            nanoseconds += System.nanoTime() - start;
            excess += (answer.applyAsDouble(judge) - known.least) / (known.initial - known.least);
        }
        return new Solved(excess / some.size(), nanoseconds / 1e6 / some.size());
    }

    @Override
    public Measurement measure(Parts parts) {
        Optimizer part = parts.get(Optimizer.class);
        List<Measurement.Curve> curves = new ArrayList<>();
        Map<String, Double> details = new LinkedHashMap<>();
        List<Double> excesses = new ArrayList<>();
        List<Double> times = new ArrayList<>();
        problems.stream()
                .collect(Collectors.groupingBy(known -> known.problem.kind(), TreeMap::new, Collectors.toList()))
                .forEach((kind, some) -> {
                    // This only warms the code up.
                    solve(some, part, problem -> limited(problem, 2));
                    Map<Double, Double> excessAt = new HashMap<>();
                    STEPS.stream()
                            .map(steps -> solve(some, part, problem -> limited(problem, steps)))
                            .forEach(solved -> excessAt.put(solved.milliseconds, solved.excess));
                    curves.add(Measurement.Curve.of("ms on " + kind, "excess cost", excessAt));
                    Solved asInRun = solve(some, part, RecordedProblems.Problem::settings);
                    details.put("excess_" + kind, asInRun.excess);
                    details.put("ms_" + kind, asInRun.milliseconds);
                    excesses.add(Double.isNaN(asInRun.excess) ? Double.POSITIVE_INFINITY : asInRun.excess);
                    times.add(asInRun.milliseconds);
                });
        Map<String, Double> figures = new LinkedHashMap<>(Map.of("excess", Measurement.mean(excesses)));
        figures.putAll(details);
        return new Measurement(Measurement.mean(times), -Measurement.mean(excesses), figures, curves, List.of());
    }
}

package dev.loupe.cli.compare;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.cli.batch.Outcome;
import dev.loupe.cli.eval.Figure;
import java.util.HashMap;
import java.util.Map;

/** The numbers of one trial, by the names of their columns. It has none unless it is done. */
public record Result(Trial trial, Outcome outcome, JsonNode summary, Map<String, Double> numbers) {
    public static final String SECONDS = "seconds";

    /** A short piece of a path always fits. With this, a tenth of the frames missing adds half to the error. */
    private static final double COVERAGE_POWER = 4;

    /** The rounding of score.json. */
    private static final double MIN_ERROR = 1e-4;

    public static Result of(Trial trial) {
        Outcome outcome = trial.outcome();
        JsonNode summary = outcome.json("summary.json");
        Map<String, Double> numbers = new HashMap<>();
        if (outcome.isDone()) {
            numbers.put(
                    Figure.COVERAGE.key(),
                    summary.path("largestMap").asDouble()
                            / summary.path("frames").asDouble());
            numbers.put(SECONDS, Double.valueOf(outcome.seconds()));
            outcome.json("score.json")
                    .properties()
                    .forEach(figure ->
                            numbers.put(figure.getKey(), figure.getValue().asDouble()));
        }
        return new Result(trial, outcome, summary, numbers);
    }

    public double get(String key) {
        return numbers.getOrDefault(key, Double.NaN);
    }

    public boolean isScored() {
        return numbers.containsKey(Figure.ATE_SIM3.key());
    }

    /** What runs are ranked by: infinite for a failure. Unless {@code scored}, it counts the coverage alone. */
    public double loss(boolean scored) {
        double error = scored ? Math.max(MIN_ERROR, get(Figure.ATE_SIM3.key())) : 1;
        double loss = error / Math.pow(get(Figure.COVERAGE.key()), COVERAGE_POWER);
        return Double.isNaN(loss) ? Double.POSITIVE_INFINITY : loss;
    }
}

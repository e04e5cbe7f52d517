package dev.loupe.cli.tune;

import dev.loupe.cli.compare.Result;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What a search wants least of.
 *
 * @param maxError if present the time, among the runs whose error is within this; otherwise the error
 */
public record Goal(OptionalDouble maxError) {
    /** So that a run beyond the limit is worse than any within it, and the nearer it is, the better. */
    private static final double BEYOND_LIMIT_SECONDS = 1e6;

    double loss(Result run) {
        double error = run.loss(true);
        if (maxError.isEmpty()) {
            return error;
        }
        return error <= maxError.getAsDouble()
                ? run.get(Result.SECONDS)
                : BEYOND_LIMIT_SECONDS * error / maxError.getAsDouble();
    }

    /** The geometric mean, so that each input counts alike whatever its size. */
    double loss(List<Result> runs) {
        return Math.exp(
                runs.stream().mapToDouble(run -> Math.log(loss(run))).average().orElseThrow());
    }
}

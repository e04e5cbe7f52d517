package dev.loupe.cli.compare;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.inference.TTest;

/** Whether one setting's runs differ from another's by more than their seeds make them differ. */
public enum Difference {
    BETTER("better"),
    WORSE("worse"),
    NOISE("within the noise"),
    UNTESTED("too few seeds to tell");

    private static final double SIGNIFICANCE = 0.05;

    /** Where seeds hardly matter, a test would otherwise make much of any difference at all. */
    private static final double MIN_LOG_RATIO = 0.02;

    /** A failure counts as this many times the worst loss of the others. */
    private static final double FAILURE_FACTOR = 10;

    private final String words;

    Difference(String words) {
        this.words = words;
    }

    /** By Welch's test on the logarithms of positive losses, which are infinite for failed runs. */
    public static Difference of(double[] base, double[] other) {
        if (Math.min(base.length, other.length) < 2) {
            return UNTESTED;
        }
        double worst = DoubleStream.concat(Arrays.stream(base), Arrays.stream(other))
                .filter(Double::isFinite)
                .max()
                .orElse(1);
        UnaryOperator<double[]> logarithms = losses -> Arrays.stream(losses)
                .map(loss -> Math.log(Math.min(loss, FAILURE_FACTOR * worst)))
                .toArray();
        double[] first = logarithms.apply(base);
        double[] second = logarithms.apply(other);
        double gap = Arrays.stream(second).average().orElseThrow()
                - Arrays.stream(first).average().orElseThrow();
        boolean steady = Arrays.stream(first).distinct().count()
                        + Arrays.stream(second).distinct().count()
                == 2;
        if (Math.abs(gap) < MIN_LOG_RATIO
                || !(steady || TTest.withDefaults().test(first, second).reject(SIGNIFICANCE))) {
            return NOISE;
        }
        return gap < 0 ? BETTER : WORSE;
    }

    @Override
    public String toString() {
        return words;
    }
}

package dev.loupe.sensors;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds the least value of a function that may have several dips. */
final class LineSearch {
    private static final int HALVINGS = 8;

    private LineSearch() {}

    /**
     * Tries every multiple of {@code step} up to {@code reach} on either side of 0. Where the cost is NaN everywhere,
     * that is 0.
     */
    static double coarse(DoubleUnaryOperator cost, double reach, double step) {
        int count = (int) (reach / step);
        return best(
                cost, IntStream.rangeClosed(0, 2 * count).mapToDouble(i -> (i % 2 == 0 ? -i / 2 : i / 2 + 1) * step));
    }

    /** The same, and then closes in on the best. */
    static double fine(DoubleUnaryOperator cost, double reach, double step) {
        double at = coarse(cost, reach, step);
        for (int i = 1; i <= HALVINGS; i++) {
            double aside = step / (1 << i);
            at = best(cost, DoubleStream.of(at, at - aside, at + aside));
        }
        return at;
    }

    private static double best(DoubleUnaryOperator cost, DoubleStream places) {
        return places.mapToObj(at -> Map.entry(at, cost.applyAsDouble(at)))
                .min(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
    }
}

package dev.loupe.api.math;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Order statistics. */
public final class Quantiles {
    private Quantiles() {}

    /** The value below which a {@code share} of the values lie; NaN when there are none. Leaves them unsorted. */
    public static double of(double[] values, double share) {
        if (values.length == 0) {
            return Double.NaN;
        }
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double position = share * (sorted.length - 1);
        int below = (int) position;
        return position == below
                ? sorted[below]
                : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }

    public static double median(double[] values) {
        return of(values, 0.5);
    }

    /** As {@link #of(double[], double)}, for a function's values from 0 to before {@code count}. */
    public static double of(int count, IntToDoubleFunction value, double share) {
        return of(IntStream.range(0, count).mapToDouble(value).toArray(), share);
    }

    public static double median(int count, IntToDoubleFunction value) {
        return of(count, value, 0.5);
    }
}

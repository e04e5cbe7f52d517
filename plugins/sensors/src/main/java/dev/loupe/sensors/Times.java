package dev.loupe.sensors;

import dev.loupe.api.math.Quantiles;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Ascending times, in seconds. */
final class Times {
    private Times() {}

    /** NaN for fewer than two. */
    static double usualStep(double[] times) {
        return Quantiles.median(IntStream.range(1, times.length)
                .mapToDouble(i -> times[i] - times[i - 1])
                .filter(step -> step > 0)
                .toArray());
    }

    /** The place of the last one up to a time, or 0. */
    static int before(double[] times, double time) {
        int found = Arrays.binarySearch(times, time);
        return found >= 0 ? found : Math.max(0, -found - 2);
    }

    /** Up to {@code most} of the numbers below {@code count}, evenly spaced. */
    static IntStream spread(int count, int most) {
        int kept = Math.min(count, most);
        return IntStream.range(0, kept).map(i -> (int) ((long) i * count / kept));
    }
}

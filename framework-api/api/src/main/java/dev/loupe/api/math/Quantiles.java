package dev.loupe.api.math;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Order statistics. */
public final class Quantiles {
    private static final int SCATTER = 0x9E3779B9;

    private Quantiles() {}

    /** The value below which a {@code share} of the values lie; NaN when there are none. Leaves them unsorted. */
    public static double of(double[] values, double share) {
        return inPlace(values.clone(), share);
    }

    public static double median(double[] values) {
        return of(values, 0.5);
    }

    /** As {@link #of(double[], double)}, for a function's values from 0 to before {@code count}. */
    public static double of(int count, IntToDoubleFunction value, double share) {
        double[] values = new double[Math.max(0, count)];
        Arrays.setAll(values, value);
        return inPlace(values, share);
    }

    public static double median(int count, IntToDoubleFunction value) {
        return of(count, value, 0.5);
    }

    private static double inPlace(double[] values, double share) {
        if (values.length == 0) {
            return Double.NaN;
        }
        double position = share * (values.length - 1);
        int below = (int) position;
        double lower = select(values, 0, below);
        return position == below ? lower : lower + (position - below) * (select(values, below + 1, below + 1) - lower);
    }

    /** Hoare's selection among the values from {@code first} on: it puts one where sorting would, with NaN last. */
    private static double select(double[] values, int first, int rank) {
        int low = first;
        int high = values.length - 1;
        while (low < high) {
            // From a scattered place, since the middle is the worst for values that rise and then fall.
            double pivot = values[low + Math.floorMod((31 * low + high) * SCATTER, high - low + 1)];
            int i = low;
            int j = high;
            while (i <= j) {
                while (Double.compare(values[i], pivot) < 0) {
                    i++;
                }
                while (Double.compare(values[j], pivot) > 0) {
                    j--;
                }
                if (i <= j) {
                    double swapped = values[i];
                    values[i++] = values[j];
                    values[j--] = swapped;
                }
            }
            low = rank > j ? i : low;
            high = rank < i ? j : high;
        }
        return values[rank];
    }
}

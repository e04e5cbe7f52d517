package dev.loupe.features;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Adaptive non-maximum suppression: a fine grid removes most corners cheaply, and a coarse one ranks the rest. */
record Suppression(Corners corners, int width, int height) {
    /** The corners with no stronger one within {@code minRadius}, those with the widest clearance first. */
    int[] rank(int[] strongestFirst, double minRadius, int wanted) {
        double[] near = clearances(strongestFirst, Math.max(1, minRadius));
        int[] apart = IntStream.range(0, near.length)
                .filter(n -> near[n] >= minRadius)
                .map(n -> strongestFirst[n])
                .toArray();
        // The wanted corners would not fit into the image if all had a wider clearance.
        double[] wide = clearances(apart, Math.max(1, Math.sqrt((double) width * height / Math.max(1, wanted))));
        return IntStream.range(0, apart.length)
                .boxed()
                .sorted(Comparator.comparingDouble(n -> -wide[n]))
                .mapToInt(n -> apart[n])
                .toArray();
    }

    /** Each corner's distance to the nearest before it, up to {@code reach}. */
    private double[] clearances(int[] order, double reach) {
        int columns = (int) (width / reach) + 3;
        int[] lastInCell = new int[columns * ((int) (height / reach) + 3)];
        int[] previous = new int[order.length];
        double[] clearances = new double[order.length];
        Arrays.fill(lastInCell, -1);
        for (int n = 0; n < order.length; n++) {
            float x = corners.x(order[n]);
            float y = corners.y(order[n]);
            int cell = ((int) (y / reach) + 1) * columns + (int) (x / reach) + 1;
            double least = reach * reach;
            for (int k = 0; k < 9; k++) {
                for (int other = lastInCell[cell + (k / 3 - 1) * columns + k % 3 - 1];
                        other >= 0;
                        other = previous[other]) {
                    float dx = corners.x(order[other]) - x;
                    float dy = corners.y(order[other]) - y;
                    least = dx * dx + dy * dy < least ? dx * dx + dy * dy : least;
                }
            }
            clearances[n] = least < reach * reach ? Math.sqrt(least) : reach;
            previous[n] = lastInCell[cell];
            lastInCell[cell] = n;
        }
        return clearances;
    }
}

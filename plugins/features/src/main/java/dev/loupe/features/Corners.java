package dev.loupe.features;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.opencv.core.MatOfKeyPoint;

/** The corners of one image, in OpenCV's flat layout. */
final class Corners {
    private static final int FIELDS = 7;

    private final float[] rows;

    Corners(MatOfKeyPoint found) {
        rows = new float[FIELDS * (int) found.total()];
        if (rows.length > 0) {
            found.get(0, 0, rows);
        }
    }

    int size() {
        return rows.length / FIELDS;
    }

    int x(int i) {
        return (int) rows[FIELDS * i];
    }

    int y(int i) {
        return (int) rows[FIELDS * i + 1];
    }

    float response(int i) {
        return rows[FIELDS * i + 4];
    }

    /**
     * The allowed corners, in an order that spreads any first few over a grid: every cell's strongest, then every cell's second, and so on.
     * Cells with few corners thus leave their share to the others.
     */
    int[] spread(int width, int height, double cellSize, IntPredicate allowed) {
        int columns = (int) Math.max(1, Math.round(width / cellSize));
        int lines = (int) Math.max(1, Math.round(height / cellSize));
        long[] keys = new long[size()];
        int kept = 0;
        for (int i = 0; i < keys.length; i++) {
            if (allowed.test(i)) {
                keys[kept++] = ((long) -Float.floatToIntBits(response(i)) << 32) | i;
            }
        }
        Arrays.sort(keys, 0, kept);
        int[] taken = new int[columns * lines];
        int[] rank = new int[kept];
        int[] firstOfRank = new int[kept + 1];
        for (int n = 0; n < kept; n++) {
            int i = (int) keys[n];
            rank[n] = taken[y(i) * lines / height * columns + x(i) * columns / width]++;
            firstOfRank[rank[n] + 1]++;
        }
        for (int r = 0; r < kept; r++) {
            firstOfRank[r + 1] += firstOfRank[r];
        }
        int[] order = new int[kept];
        for (int n = 0; n < kept; n++) {
            order[firstOfRank[rank[n]]++] = (int) keys[n];
        }
        return order;
    }
}

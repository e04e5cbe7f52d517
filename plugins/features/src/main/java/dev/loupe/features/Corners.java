package dev.loupe.features;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.opencv.core.MatOfKeyPoint;

/** Keypoints in OpenCV's flat layout: x, y, size, angle, response, octave and a label. */
final class Corners {
    private static final int FIELDS = 7;

    private final float[] rows;

    Corners(MatOfKeyPoint found) {
        this((int) found.total());
        if (rows.length > 0) {
            found.get(0, 0, rows);
        }
    }

    /** Room for keypoints to be described. */
    Corners(int count) {
        rows = new float[FIELDS * count];
    }

    /** The label is the keypoint's own index, which survives when OpenCV drops others. */
    void set(int i, double x, double y, double diameter, double degrees) {
        System.arraycopy(
                new float[] {(float) x, (float) y, (float) diameter, (float) degrees, 0, 0, i},
                0,
                rows,
                FIELDS * i,
                FIELDS);
    }

    MatOfKeyPoint toMat() {
        MatOfKeyPoint matrix = new MatOfKeyPoint();
        if (rows.length > 0) {
            matrix.alloc(size());
            matrix.put(0, 0, rows);
        }
        return matrix;
    }

    int size() {
        return rows.length / FIELDS;
    }

    float x(int i) {
        return rows[FIELDS * i];
    }

    float y(int i) {
        return rows[FIELDS * i + 1];
    }

    float diameter(int i) {
        return rows[FIELDS * i + 2];
    }

    float response(int i) {
        return rows[FIELDS * i + 4];
    }

    int label(int i) {
        return (int) rows[FIELDS * i + 6];
    }

    int[] byStrength(IntPredicate allowed) {
        long[] keys = new long[size()];
        int kept = 0;
        for (int i = 0; i < keys.length; i++) {
            if (allowed.test(i)) {
                keys[kept++] = ((long) -Float.floatToIntBits(response(i)) << 32) | i;
            }
        }
        Arrays.sort(keys, 0, kept);
        return Arrays.stream(keys, 0, kept).mapToInt(key -> (int) key).toArray();
    }

    /**
     * Reorders corners that come strongest first, so that any first few are spread over about so many cells: every
     * cell's strongest, then every cell's second. Cells with few corners thus leave their share to the others.
     */
    int[] spread(int[] strongestFirst, int width, int height, int cells) {
        double cellSize = Math.sqrt((double) width * height / cells);
        int columns = (int) Math.max(1, Math.round(width / cellSize));
        int lines = (int) Math.max(1, Math.round(height / cellSize));
        int count = strongestFirst.length;
        int[] taken = new int[columns * lines];
        int[] rank = new int[count];
        int[] firstOfRank = new int[count + 1];
        for (int n = 0; n < count; n++) {
            int i = strongestFirst[n];
            rank[n] = taken[((int) y(i)) * lines / height * columns + ((int) x(i)) * columns / width]++;
            firstOfRank[rank[n] + 1]++;
        }
        for (int r = 0; r < count; r++) {
            firstOfRank[r + 1] += firstOfRank[r];
        }
        int[] order = new int[count];
        for (int n = 0; n < count; n++) {
            order[firstOfRank[rank[n]]++] = strongestFirst[n];
        }
        return order;
    }
}

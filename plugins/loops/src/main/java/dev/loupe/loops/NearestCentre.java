package dev.loupe.loops;

import dev.loupe.api.feature.Descriptors;

/** Finds a descriptor's nearest cluster centre. Holds scratch space, so one thread at a time uses it. */
final class NearestCentre {
    private final Descriptors centres;
    private final int[] rows;
    private final float[] distances;

    NearestCentre(Descriptors centres, int mostAtOnce) {
        this.centres = centres;
        rows = new int[mostAtOnce];
        distances = new float[mostAtOnce];
    }

    /** The nearest of the centres from {@code first} to before {@code end}. */
    int among(Descriptors data, int row, int first, int end) {
        for (int centre = first; centre < end; centre++) {
            rows[centre - first] = centre;
        }
        data.distances(row, centres, rows, end - first, distances);
        // Positive floats order as their bits do, and a minimum of longs needs no branch.
        long best = Long.MAX_VALUE;
        for (int n = 0; n < end - first; n++) {
            long key = ((long) Float.floatToRawIntBits(distances[n]) << 32) | n;
            best += (key - best) & ((key - best) >> 63);
        }
        return first + (int) best;
    }
}

package dev.loupe.features;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Gate;

/**
 * Shortlists the few nearest of all float descriptors. With the candidates laid out column by column the JIT compiler
 * vectorises the dot products, which is ten times as fast as one distance after another.
 */
final class NearestFloats implements NearestMatches.Shortlist {
    /** Room for the nearest, for its repeats at other scales and directions, and for a true rival. */
    private static final int NEIGHBOURS = 8;

    private static final int UNROLLED = 4;

    private final Descriptors queries;
    private final float[][] columns;
    private final float[] halfSquares;
    private final float[] scores;
    private final float[] best = new float[NEIGHBOURS];

    NearestFloats(Descriptors queries, Descriptors candidates) {
        this.queries = queries;
        columns = new float[candidates.length()][candidates.size()];
        halfSquares = new float[candidates.size()];
        scores = new float[candidates.size()];
        for (int i = 0; i < candidates.size(); i++) {
            for (int k = 0; k < columns.length; k++) {
                columns[k][i] = candidates.value(i, k);
                halfSquares[i] += columns[k][i] * columns[k][i] / 2;
            }
        }
    }

    static boolean serves(Descriptors candidates, Gate gate) {
        return !candidates.isBinary() && candidates.length() % UNROLLED == 0 && !gate.hasBand() && !gate.hasWindow();
    }

    @Override
    public int fill(int query, int[] candidates) {
        System.arraycopy(halfSquares, 0, scores, 0, scores.length);
        for (int k = 0; k < columns.length; k += UNROLLED) {
            subtractProducts(query, k);
        }
        int count = 0;
        for (int i = 0; i < scores.length; i++) {
            if (count < NEIGHBOURS || scores[i] < best[NEIGHBOURS - 1]) {
                count = Math.min(NEIGHBOURS, count + 1);
                int at = count - 1;
                for (; at > 0 && best[at - 1] > scores[i]; at--) {
                    best[at] = best[at - 1];
                    candidates[at] = candidates[at - 1];
                }
                best[at] = scores[i];
                candidates[at] = i;
            }
        }
        return count;
    }

    private void subtractProducts(int query, int k) {
        float a = queries.value(query, k);
        float b = queries.value(query, k + 1);
        float c = queries.value(query, k + 2);
        float d = queries.value(query, k + 3);
        float[] first = columns[k];
        float[] second = columns[k + 1];
        float[] third = columns[k + 2];
        float[] fourth = columns[k + 3];
        float[] sums = scores;
        for (int i = 0; i < sums.length; i++) {
            sums[i] -= a * first[i] + b * second[i] + c * third[i] + d * fourth[i];
        }
    }
}

package dev.loupe.api.feature;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Immutable pairs of a query's index and a candidate's. */
public final class Matches {
    public static final Matches NONE = new Matches(new int[0], new int[0], new float[0]);

    private final int[] queries;
    private final int[] candidates;

    private final float[] scores;

    private Matches(int[] queries, int[] candidates, float[] scores) {
        this.scores = scores;
        this.queries = queries;
        this.candidates = candidates;
    }

    /** From each query's candidate, negative where it has none. */
    public static Matches of(int[] candidateOfQuery) {
        float[] scores = new float[candidateOfQuery.length];
        Arrays.fill(scores, 1);
        return of(candidateOfQuery, scores);
    }

    /** The same, with each query's {@link #score}. */
    public static Matches of(int[] candidateOfQuery, float[] scoreOfQuery) {
        if (scoreOfQuery.length != candidateOfQuery.length) {
            throw new IllegalArgumentException(
                    scoreOfQuery.length + " scores for " + candidateOfQuery.length + " queries");
        }
        return new Matches(IntStream.range(0, candidateOfQuery.length).toArray(), candidateOfQuery, scoreOfQuery)
                .filter(query -> candidateOfQuery[query] >= 0);
    }

    public int size() {
        return queries.length;
    }

    public int query(int match) {
        return queries[match];
    }

    public int candidate(int match) {
        return candidates[match];
    }

    /** The matcher's confidence in a match, from 0 to 1. It is 1 if the matcher gives no scores. */
    public float score(int match) {
        return scores[match];
    }

    /** Each query's candidate, or -1: the inverse of {@link #of(int[])}. */
    public int[] candidateOfQuery(int queryCount) {
        int[] partners = new int[queryCount];
        Arrays.fill(partners, -1);
        for (int m = 0; m < size(); m++) {
            partners[queries[m]] = candidates[m];
        }
        return partners;
    }

    /** These matches with their queries renumbered, in a way that keeps their order. */
    public Matches withQueries(IntUnaryOperator renumber) {
        return new Matches(Arrays.stream(queries).map(renumber).toArray(), candidates, scores);
    }

    /** The matches whose position in this list passes a test. */
    public Matches filter(IntPredicate keep) {
        int[] kept = IntStream.range(0, size()).filter(keep).toArray();
        float[] keptScores = new float[kept.length];
        IntStream.range(0, kept.length).forEach(m -> keptScores[m] = scores[kept[m]]);
        return new Matches(
                Arrays.stream(kept).map(this::query).toArray(),
                Arrays.stream(kept).map(this::candidate).toArray(),
                keptScores);
    }
}

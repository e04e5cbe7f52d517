package dev.loupe.api.feature;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Immutable pairs of a query's index and a candidate's. */
public final class Matches {
    public static final Matches NONE = new Matches(new int[0], new int[0]);

    private final int[] queries;
    private final int[] candidates;

    private Matches(int[] queries, int[] candidates) {
        this.queries = queries;
        this.candidates = candidates;
    }

    /** From each query's candidate, negative where it has none. */
    public static Matches of(int[] candidateOfQuery) {
        int[] queries = IntStream.range(0, candidateOfQuery.length)
                .filter(q -> candidateOfQuery[q] >= 0)
                .toArray();
        return new Matches(
                queries, Arrays.stream(queries).map(q -> candidateOfQuery[q]).toArray());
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

    /** The inverse of {@link #of}, for so many queries. */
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
        return new Matches(Arrays.stream(queries).map(renumber).toArray(), candidates);
    }

    /** The matches whose position in this list passes a test. */
    public Matches filter(IntPredicate keep) {
        int[] kept = IntStream.range(0, size()).filter(keep).toArray();
        return new Matches(
                Arrays.stream(kept).map(this::query).toArray(),
                Arrays.stream(kept).map(this::candidate).toArray());
    }
}

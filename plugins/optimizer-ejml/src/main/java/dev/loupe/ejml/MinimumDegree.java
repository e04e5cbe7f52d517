package dev.loupe.ejml;

import java.util.BitSet;
import java.util.stream.Stream;

/** An elimination order that keeps a Cholesky factor sparse; EJML has none. */
final class MinimumDegree {
    private MinimumDegree() {}

    /** Each node's place in the order. {@code neighbours} is symmetric, and stays unchanged. */
    static int[] places(BitSet[] neighbours) {
        int count = neighbours.length;
        BitSet[] graph = Stream.of(neighbours).map(row -> (BitSet) row.clone()).toArray(BitSet[]::new);
        int[] degrees = Stream.of(graph).mapToInt(BitSet::cardinality).toArray();
        int[] places = new int[count];
        for (int place = 0; place < count; place++) {
            int chosen = 0;
            for (int node = 1; node < count; node++) {
                chosen = degrees[node] < degrees[chosen] ? node : chosen;
            }
            places[chosen] = place;
            degrees[chosen] = Integer.MAX_VALUE;
            BitSet clique = graph[chosen];
            clique.clear(chosen);
            for (int node = clique.nextSetBit(0); node >= 0; node = clique.nextSetBit(node + 1)) {
                graph[node].or(clique);
                graph[node].clear(chosen);
                degrees[node] = graph[node].cardinality();
            }
        }
        return places;
    }
}

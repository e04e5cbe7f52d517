package dev.loupe.ejml;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.PriorityQueue;

/**
 * An elimination order that keeps a Cholesky factor sparse, with that factor's pattern; EJML has no such order.
 *
 * @param places each node's place in the order
 * @param below for each place, the later places in its column of the factor, ascending
 */
record MinimumDegree(int[] places, int[][] below) {
    /** {@code neighbours} is symmetric, and stays unchanged. */
    static MinimumDegree of(List<BitSet> neighbours) {
        int count = neighbours.size();
        BitSet[] graph = neighbours.stream().map(row -> (BitSet) row.clone()).toArray(BitSet[]::new);
        long[] keys = new long[count];
        Arrays.setAll(keys, node -> key(graph, node));
        PriorityQueue<Long> queue =
                new PriorityQueue<>(Arrays.stream(keys).boxed().toList());
        int[] places = new int[count];
        int[][] below = new int[count][];
        int place = 0;
        while (place < count) {
            long key = queue.remove();
            int chosen = (int) key;
            if (key == keys[chosen]) {
                keys[chosen] = -1;
                graph[chosen].clear(chosen);
                places[chosen] = place;
                below[place] = graph[chosen].stream().toArray();
                for (int node : below[place++]) {
                    graph[node].or(graph[chosen]);
                    graph[node].clear(chosen);
                    keys[node] = key(graph, node);
                    queue.add(keys[node]);
                }
            }
        }
        for (int[] column : below) {
            Arrays.setAll(column, i -> places[column[i]]);
            Arrays.sort(column);
        }
        return new MinimumDegree(places, below);
    }

    private static long key(BitSet[] graph, int node) {
        return ((long) graph[node].cardinality() << 32) | node;
    }
}

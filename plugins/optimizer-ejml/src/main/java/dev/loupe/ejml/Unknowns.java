package dev.loupe.ejml;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Numbers the nodes that are free to move, and records which of them are coupled.
 *
 * @param ofNode ascending from 0, with -1 for a node that is fixed
 */
record Unknowns(int[] ofNode, List<BitSet> neighbours) {
    Unknowns(int nodes, IntPredicate fixed) {
        this(new int[nodes], new ArrayList<>());
        for (int node = 0; node < nodes; node++) {
            ofNode[node] = fixed.test(node) ? -1 : neighbours.size();
            if (ofNode[node] >= 0) {
                neighbours.add(new BitSet());
                couple(node, node);
            }
        }
    }

    void couple(int a, int b) {
        if (ofNode[a] >= 0 && ofNode[b] >= 0) {
            neighbours.get(ofNode[a]).set(ofNode[b]);
            neighbours.get(ofNode[b]).set(ofNode[a]);
        }
    }
}

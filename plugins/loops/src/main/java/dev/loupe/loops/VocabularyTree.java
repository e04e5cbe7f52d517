package dev.loupe.loops;

import com.carrotsearch.hppc.FloatArrayList;
import com.carrotsearch.hppc.IntArrayList;
import dev.loupe.api.feature.Descriptors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A tree of descriptor clusters whose leaves are visual words. Nodes are numbered level by level; 0 is the root. */
final class VocabularyTree {
    private final IntArrayList firstChild = new IntArrayList();
    private final IntArrayList parent = new IntArrayList();
    private final IntArrayList level = new IntArrayList();
    private final FloatArrayList rarity = new FloatArrayList();
    private final NearestCentre search;

    /** Learns from at least one descriptor. A branch ends early where it has too few to split. */
    VocabularyTree(Descriptors data, int branches, int levels, SplittableRandom random) {
        List<Descriptors> centreSources = new ArrayList<>(List.of(data));
        IntArrayList centreRows = IntArrayList.from(0);
        Deque<int[]> members = new ArrayDeque<>();
        members.add(IntStream.range(0, data.size()).toArray());
        parent.add(0);
        level.add(0);
        for (int node = 0; !members.isEmpty(); node++) {
            int[] rows = members.remove();
            firstChild.add(parent.size());
            rarity.add((float) Math.log(1 + (double) data.size() / Math.max(1, rows.length)));
            if (level.get(node) < levels && rows.length > branches) {
                Descriptors children = Clustering.centres(data, rows, branches, random);
                int[][] assigned = Clustering.assign(data, rows, children);
                for (int child = 0; child < assigned.length; child++) {
                    members.add(assigned[child]);
                    parent.add(node);
                    level.add(level.get(node) + 1);
                    centreSources.add(children);
                    centreRows.add(child);
                }
            }
        }
        firstChild.add(parent.size());
        search = new NearestCentre(data.gather(parent.size(), centreSources::get, centreRows::get), branches);
    }

    int nodeCount() {
        return parent.size();
    }

    /** The leaf that a descriptor reaches by taking the nearest child at each level. */
    int word(Descriptors descriptors, int row) {
        int node = 0;
        while (firstChild.get(node) < firstChild.get(node + 1)) {
            node = search.among(descriptors, row, firstChild.get(node), firstChild.get(node + 1));
        }
        return node;
    }

    /** The node above a word at a level, or the word itself if it is no deeper. */
    int ancestor(int word, int atLevel) {
        int node = word;
        while (level.get(node) > atLevel) {
            node = parent.get(node);
        }
        return node;
    }

    /** A word's weight: rare ones say more. */
    float rarity(int word) {
        return rarity.get(word);
    }
}

package dev.loupe.loops;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Places as the words seen there, with FAB-MAP 2's inverted index. A word's factor in a likelihood depends only on
 * whether the place has it, and whether the query has it and its parent. So likelihoods are kept relative to a place
 * with no words, and a query visits only the places that have one of its words or their children.
 */
final class FabMapIndex {
    /** The detector model of Cummins and Newman: how often a word is seen where it is, and where it is not. */
    private static final double SEEN_IF_THERE = 0.39;

    private static final double SEEN_IF_ABSENT = 0.005;

    private final ChowLiuTree tree;
    private final int[] parent;
    private final IntArrayList[] children;
    private final IntArrayList[] placesOfWord;
    /** For each word, and each of the query's four cases, the log of the factor with the word over that without. */
    private final double[][] gains;

    private final List<BitSet> places = new ArrayList<>();
    private final DoubleArrayList emptyQuery = new DoubleArrayList();

    FabMapIndex(ChowLiuTree tree) {
        this.tree = tree;
        parent = tree.parents();
        children = new IntArrayList[parent.length];
        placesOfWord = new IntArrayList[parent.length];
        gains = new double[parent.length][4];
        Arrays.setAll(children, word -> new IntArrayList(0));
        Arrays.setAll(placesOfWord, word -> new IntArrayList(0));
        for (int word = 0; word < parent.length; word++) {
            children[parent[word]].add(word);
            for (int state = 0; state < 4; state++) {
                gains[word][state] = Math.log(factor(word, state >= 2, state % 2 == 1, true)
                        / factor(word, state >= 2, state % 2 == 1, false));
            }
        }
    }

    /** p(z | parent's z, place), for a place that was seen once, with or without the word. */
    double factor(int word, boolean seen, boolean parentSeen, boolean inPlace) {
        double marginal = tree.marginal(word);
        double there = marginal * chance(SEEN_IF_THERE, inPlace);
        there /= there + (1 - marginal) * chance(SEEN_IF_ABSENT, inPlace);
        double conditional = tree.conditional(word, parentSeen);
        return there * fuse(marginal, conditional, SEEN_IF_THERE, seen)
                + (1 - there) * fuse(marginal, conditional, SEEN_IF_ABSENT, seen);
    }

    /** Combines the evidence of the word's existence and of its parent, taken as independent. */
    private static double fuse(double marginal, double conditional, double detection, boolean seen) {
        double yes = detection * conditional / marginal;
        return chance(yes / (yes + (1 - detection) * (1 - conditional) / (1 - marginal)), seen);
    }

    private static double chance(double probability, boolean happens) {
        return happens ? probability : 1 - probability;
    }

    int size() {
        return places.size();
    }

    BitSet wordsOf(int place) {
        return places.get(place);
    }

    void add(BitSet words) {
        words.stream().forEach(word -> placesOfWord[word].add(places.size()));
        emptyQuery.add(words.stream().mapToDouble(word -> gains[word][0]).sum());
        places.add(words);
    }

    /** The log-likelihood of a query at each place, less a constant. */
    double[] logLikelihoods(BitSet query) {
        double[] scores = emptyQuery.toArray();
        BitSet affected = (BitSet) query.clone();
        query.stream().forEach(word -> Arrays.stream(children[word].toArray()).forEach(affected::set));
        for (int word = affected.nextSetBit(0); word >= 0; word = affected.nextSetBit(word + 1)) {
            double change = gains[word][(query.get(word) ? 2 : 0) + (query.get(parent[word]) ? 1 : 0)] - gains[word][0];
            IntArrayList holders = placesOfWord[word];
            for (int n = 0; n < holders.size(); n++) {
                scores[holders.buffer[n]] += change;
            }
        }
        return scores;
    }
}

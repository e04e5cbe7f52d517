package dev.loupe.loops;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The tree that best approximates how words occur together: the maximum spanning tree by mutual information. */
final class ChowLiuTree {
    /** The weight of a frequency's prior, which counts where there are few pictures. */
    private static final double PRIOR_PICTURES = 2;

    private final int pictures;
    private final BitSet[] seenIn;
    private final int[] parent;
    private final double usualFrequency;

    /** A tree as it was learnt before; a root is its own parent. */
    ChowLiuTree(List<BitSet> observations, int[] parent) {
        this.parent = parent;
        pictures = observations.size();
        seenIn = new BitSet[parent.length];
        Arrays.setAll(seenIn, word -> new BitSet(pictures));
        for (int picture = 0; picture < pictures; picture++) {
            for (int word : observations.get(picture).stream().toArray()) {
                seenIn[word].set(picture);
            }
        }
        usualFrequency = Math.min(
                0.5,
                observations.stream().mapToInt(BitSet::cardinality).average().orElse(1) / parent.length);
    }

    /** Prim's algorithm, over the words that occur. */
    static ChowLiuTree learn(List<BitSet> observations, int wordCount) {
        ChowLiuTree tree =
                new ChowLiuTree(observations, IntStream.range(0, wordCount).toArray());
        int stride = (tree.pictures + Long.SIZE - 1) / Long.SIZE;
        int[] outside = IntStream.range(0, wordCount)
                .filter(word -> !tree.seenIn[word].isEmpty())
                .toArray();
        long[][] bits = Stream.of(tree.seenIn)
                .map(set -> Arrays.copyOf(set.toLongArray(), stride))
                .toArray(long[][]::new);
        int[] counts = Stream.of(tree.seenIn).mapToInt(BitSet::cardinality).toArray();
        double[] xLogX = IntStream.rangeClosed(0, tree.pictures)
                .mapToDouble(n -> n == 0 ? 0 : n * Math.log(n))
                .toArray();
        double[] strongest = new double[wordCount];
        Arrays.fill(strongest, Double.NEGATIVE_INFINITY);
        int chosen = 0;
        for (int left = outside.length - 1; left > 0; left--) {
            int added = outside[chosen];
            outside[chosen] = outside[left];
            chosen = 0;
            for (int n = 0; n < left; n++) {
                int word = outside[n];
                double information = information(xLogX, counts[added], counts[word], together(bits[added], bits[word]));
                if (information > strongest[word]) {
                    strongest[word] = information;
                    tree.parent[word] = added;
                }
                chosen = strongest[word] > strongest[outside[chosen]] ? n : chosen;
            }
        }
        return tree;
    }

    private static int together(long[] a, long[] b) {
        int count = 0;
        for (int i = 0; i < a.length; i++) {
            count += Long.bitCount(a[i] & b[i]);
        }
        return count;
    }

    /** Mutual information times the number of pictures, less a constant. */
    private static double information(double[] xLogX, int a, int b, int both) {
        int all = xLogX.length - 1;
        return xLogX[both]
                + xLogX[a - both]
                + xLogX[b - both]
                + xLogX[all - a - b + both]
                - xLogX[a]
                - xLogX[all - a]
                - xLogX[b]
                - xLogX[all - b];
    }

    int[] parents() {
        return parent.clone();
    }

    /** The probability that a picture shows a word. */
    double marginal(int word) {
        return (seenIn[word].cardinality() + PRIOR_PICTURES * usualFrequency) / (pictures + PRIOR_PICTURES);
    }

    /** The same, given whether it shows the word's parent. */
    double conditional(int word, boolean parentSeen) {
        if (parent[word] == word) {
            return marginal(word);
        }
        BitSet both = (BitSet) seenIn[word].clone();
        both.and(seenIn[parent[word]]);
        int withParent = seenIn[parent[word]].cardinality();
        int shown = parentSeen ? both.cardinality() : seenIn[word].cardinality() - both.cardinality();
        return (shown + PRIOR_PICTURES * marginal(word))
                / ((parentSeen ? withParent : pictures - withParent) + PRIOR_PICTURES);
    }
}

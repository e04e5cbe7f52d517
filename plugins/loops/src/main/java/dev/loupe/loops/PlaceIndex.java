package dev.loupe.loops;

import com.carrotsearch.hppc.IntArrayList;
import dev.loupe.api.feature.Descriptors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Keyframes as bags of one vocabulary's words, with an inverse index by word and a direct index by keyframe. */
final class PlaceIndex {
    /** The word of each of a keyframe's features, and the sum of their weights. */
    private record Bag(int[] words, float total) {}

    private final VocabularyTree tree;
    /** For each word, a place for every feature that shows it; a place's repeats are adjacent. */
    private final @Nullable IntArrayList[] inverse;

    private final List<Bag> direct = new ArrayList<>();

    PlaceIndex(VocabularyTree tree) {
        this.tree = tree;
        inverse = new IntArrayList[tree.nodeCount()];
    }

    /** Quantises descriptors, and returns their place: the next number from 0. */
    int add(Descriptors descriptors) {
        int place = direct.size();
        Bag bag = quantise(descriptors);
        for (int word : bag.words) {
            IntArrayList places = inverse[word];
            if (places == null) {
                places = new IntArrayList(4);
                inverse[word] = places;
            }
            places.add(place);
        }
        direct.add(bag);
        return place;
    }

    VocabularyTree tree() {
        return tree;
    }

    private Bag quantise(Descriptors descriptors) {
        int[] words = new int[descriptors.size()];
        float total = 0;
        for (int row = 0; row < words.length; row++) {
            words[row] = tree.word(descriptors, row);
            total += tree.rarity(words[row]);
        }
        return new Bag(words, total);
    }

    /** Every place's likeness to one, from 0 to 1: the overlap of their weighted, normalised histograms. */
    double[] scores(int place) {
        return scores(direct.get(place));
    }

    /** The same for a picture that is not among them. */
    double[] scores(Descriptors descriptors) {
        return scores(quantise(descriptors));
    }

    private double[] scores(Bag query) {
        int[] words = query.words.clone();
        Arrays.sort(words);
        double[] scores = new double[direct.size()];
        for (int first = 0; first < words.length; ) {
            int repeats = runLength(words, first, words.length);
            float rarity = tree.rarity(words[first]);
            IntArrayList places = inverse[words[first]];
            for (int i = 0; places != null && i < places.size(); ) {
                int theirs = runLength(places.buffer, i, places.size());
                int other = places.buffer[i];
                scores[other] += rarity * Math.min(repeats / query.total, theirs / direct.get(other).total);
                i += theirs;
            }
            first += repeats;
        }
        return scores;
    }

    private static int runLength(int[] values, int first, int end) {
        int next = first + 1;
        while (next < end && values[next] == values[first]) {
            next++;
        }
        return next - first;
    }

    /** A place's features, grouped by the node that they pass at a level. */
    Map<Integer, IntArrayList> featuresByNode(int place, int level) {
        Map<Integer, IntArrayList> groups = new TreeMap<>();
        int[] words = direct.get(place).words;
        for (int feature = 0; feature < words.length; feature++) {
            groups.computeIfAbsent(tree.ancestor(words[feature], level), node -> new IntArrayList())
                    .add(feature);
        }
        return groups;
    }
}

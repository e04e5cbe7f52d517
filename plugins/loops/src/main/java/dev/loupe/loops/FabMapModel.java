package dev.loupe.loops;

import dev.loupe.api.feature.Descriptors;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * What FAB-MAP learns: a dictionary, how its words occur together, and sample places for the new-place term.
 *
 * @param samples the words of each training picture
 */
record FabMapModel(VocabularyTree dictionary, ChowLiuTree cooccurrence, List<BitSet> samples) {
    private static final int BRANCHES = 10;
    private static final int LEVELS = 4;
    private static final int TRAINING_SIZE = 100_000;

    static FabMapModel learn(List<Descriptors> pictures, long seed) {
        Descriptors sample = TrainingSet.sample(pictures.size(), pictures::get, TRAINING_SIZE);
        VocabularyTree dictionary = VocabularyTree.learn(sample, BRANCHES, LEVELS, 2 * BRANCHES, seed);
        List<BitSet> samples = pictures.stream().map(dictionary::words).toList();
        return new FabMapModel(dictionary, ChowLiuTree.learn(samples, dictionary.nodeCount()), samples);
    }

    void write(DataOutputStream out) throws IOException {
        dictionary.write(out);
        ModelFile.writeInts(out, cooccurrence.parents());
        writeSets(out, samples);
    }

    static void writeSets(DataOutputStream out, List<BitSet> sets) throws IOException {
        out.writeInt(sets.size());
        for (BitSet sample : sets) {
            ModelFile.writeInts(out, sample.stream().toArray());
        }
    }

    static FabMapModel read(DataInputStream in) throws IOException {
        VocabularyTree dictionary = VocabularyTree.read(in);
        int[] parents = ModelFile.readInts(in, dictionary.nodeCount());
        if (parents.length != dictionary.nodeCount()) {
            throw new IOException("its tree and its dictionary differ in size");
        }
        List<BitSet> samples = readSets(in, parents.length);
        return new FabMapModel(dictionary, new ChowLiuTree(samples, parents), samples);
    }

    static List<BitSet> readSets(DataInputStream in, int words) throws IOException {
        List<BitSet> sets = new ArrayList<>();
        for (int left = ModelFile.readCount(in, Integer.BYTES); left > 0; left--) {
            BitSet set = new BitSet();
            Arrays.stream(ModelFile.readInts(in, words)).forEach(set::set);
            sets.add(set);
        }
        return sets;
    }
}

package dev.loupe.loops;

import com.carrotsearch.hppc.IntArrayList;
import dev.loupe.api.feature.Descriptors;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A tree of descriptor clusters whose leaves are visual words. Nodes are numbered level by level; 0 is the root. */
final class VocabularyTree {
    private final int[] parent;
    private final int[] members;
    private final Descriptors centres;
    private final int[] firstChild;
    private final int[] level;
    private final float[] rarity;
    private final NearestCentre search;

    /** {@code members} counts the training descriptors that reached each node. */
    private VocabularyTree(int[] parent, int[] members, Descriptors centres) {
        int count = parent.length;
        if (count == 0
                || members.length != count
                || centres.size() != count
                || IntStream.range(1, count).anyMatch(n -> parent[n] >= n || parent[n] < parent[n - 1])) {
            throw new IllegalArgumentException("its nodes form no tree");
        }
        this.parent = parent;
        this.members = members;
        this.centres = centres;
        firstChild = new int[count + 1];
        level = new int[count];
        rarity = new float[count];
        for (int node = 0; node < count; node++) {
            firstChild[parent[node] + 1] += node == 0 ? 0 : 1;
            level[node] = node == 0 ? 0 : level[parent[node]] + 1;
            rarity[node] = (float) Math.log(1 + (double) members[0] / Math.max(1, members[node]));
        }
        search = new NearestCentre(centres, Arrays.stream(firstChild).max().orElseThrow());
        firstChild[0] = 1;
        IntStream.range(0, count).forEach(node -> firstChild[node + 1] += firstChild[node]);
    }

    /** Learns from at least one descriptor. A node with {@code leafSize} members or fewer is not split. */
    static VocabularyTree learn(Descriptors data, int branches, int levels, int leafSize, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Descriptors> centreSources = new ArrayList<>(List.of(data));
        IntArrayList centreRows = IntArrayList.from(0);
        IntArrayList parent = IntArrayList.from(0);
        IntArrayList level = IntArrayList.from(0);
        IntArrayList members = new IntArrayList();
        Deque<int[]> waiting = new ArrayDeque<>();
        waiting.add(IntStream.range(0, data.size()).toArray());
        for (int node = 0; !waiting.isEmpty(); node++) {
            int[] rows = waiting.remove();
            members.add(rows.length);
            if (level.get(node) < levels && rows.length > leafSize) {
                Descriptors children = Clustering.centres(data, rows, branches, random);
                int[][] assigned = Clustering.assign(data, rows, children);
                for (int child = 0; child < assigned.length; child++) {
                    waiting.add(assigned[child]);
                    parent.add(node);
                    level.add(level.get(node) + 1);
                    centreSources.add(children);
                    centreRows.add(child);
                }
            }
        }
        return new VocabularyTree(
                parent.toArray(), members.toArray(), data.gather(parent.size(), centreSources::get, centreRows::get));
    }

    int nodeCount() {
        return parent.length;
    }

    /** The leaf that a descriptor reaches by taking the nearest child at each level. */
    int word(Descriptors descriptors, int row) {
        int node = 0;
        while (firstChild[node] < firstChild[node + 1]) {
            node = search.among(descriptors, row, firstChild[node], firstChild[node + 1]);
        }
        return node;
    }

    /** The words that a picture shows. */
    BitSet words(Descriptors picture) {
        BitSet words = new BitSet(nodeCount());
        IntStream.range(0, picture.size()).forEach(row -> words.set(word(picture, row)));
        return words;
    }

    /** The node above a word at a level, or the word itself if it is no deeper. */
    int ancestor(int word, int atLevel) {
        int node = word;
        while (level[node] > atLevel) {
            node = parent[node];
        }
        return node;
    }

    /** A word's weight: rare ones say more. */
    float rarity(int word) {
        return rarity[word];
    }

    void write(DataOutputStream out) throws IOException {
        ModelFile.writeInts(out, parent);
        ModelFile.writeInts(out, members);
        int length = centres.length();
        out.writeBoolean(centres.isBinary());
        out.writeInt(length);
        out.writeInt(length * centres.size());
        for (int i = 0; i < length * centres.size(); i++) {
            if (centres.isBinary()) {
                out.writeLong(centres.word(i / length, i % length));
            } else {
                out.writeFloat(centres.value(i / length, i % length));
            }
        }
    }

    static VocabularyTree read(DataInputStream in) throws IOException {
        int[] parent = ModelFile.readInts(in, Integer.MAX_VALUE);
        int[] members = ModelFile.readInts(in, Integer.MAX_VALUE);
        boolean binary = in.readBoolean();
        int length = in.readInt();
        int bytesEach = binary ? Long.BYTES : Float.BYTES;
        int count = ModelFile.readCount(in, bytesEach);
        ByteBuffer bytes = ByteBuffer.wrap(in.readNBytes(count * bytesEach));
        if (binary) {
            long[] words = new long[count];
            bytes.asLongBuffer().get(words);
            return new VocabularyTree(parent, members, Descriptors.ofBits(words, length));
        }
        float[] values = new float[count];
        bytes.asFloatBuffer().get(values);
        return new VocabularyTree(parent, members, Descriptors.ofFloats(values, length));
    }
}

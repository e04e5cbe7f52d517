package dev.loupe.features;

import dev.loupe.api.feature.Descriptors;
import java.util.Arrays;

/** Binary descriptors filed under several random subsets of their bits; near ones share a bucket in some table. */
final class HashTables implements NearestMatches.Shortlist {
    private final Descriptors queries;
    private final int[][] keyBits;
    private final int[][] firstInBucket;
    private final int[][] nextInBucket;
    private final int[] lastListedAt;
    private int calls;

    /** {@code keyBits} holds each table's bit positions. */
    HashTables(Descriptors filed, Descriptors queries, int[][] keyBits) {
        this.queries = queries;
        this.keyBits = keyBits;
        firstInBucket = new int[keyBits.length][1 << keyBits[0].length];
        nextInBucket = new int[keyBits.length][filed.size()];
        lastListedAt = new int[filed.size()];
        for (int table = 0; table < keyBits.length; table++) {
            Arrays.fill(firstInBucket[table], -1);
            for (int row = 0; row < filed.size(); row++) {
                int key = key(filed, row, table);
                nextInBucket[table][row] = firstInBucket[table][key];
                firstInBucket[table][key] = row;
            }
        }
    }

    private int key(Descriptors descriptors, int row, int table) {
        int key = 0;
        for (int bit : keyBits[table]) {
            key = (key << 1) | (int) ((descriptors.word(row, bit / Long.SIZE) >>> (bit % Long.SIZE)) & 1);
        }
        return key;
    }

    @Override
    public int fill(int query, int[] found) {
        calls++;
        int count = 0;
        for (int table = 0; table < keyBits.length; table++) {
            for (int row = firstInBucket[table][key(queries, query, table)]; row >= 0; row = nextInBucket[table][row]) {
                if (lastListedAt[row] != calls) {
                    lastListedAt[row] = calls;
                    found[count++] = row;
                }
            }
        }
        return count;
    }
}

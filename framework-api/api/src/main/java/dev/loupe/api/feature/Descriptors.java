package dev.loupe.api.feature;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Rows of binary or float descriptors. Distances run from 0 to 1 for both kinds, so that one threshold serves any
 * descriptor: the share of bits that differ, or half the Euclidean distance between unit vectors.
 *
 * <p>Immutable and safe to share, except that rows computed {@link #onDemand} belong to one thread until
 * {@link #complete}.
 */
public final class Descriptors {
    /** Computes one binary row. */
    @FunctionalInterface
    public interface RowSource {
        /** Writes the row's words into {@code words}, from {@code offset}. */
        void compute(int row, long[] words, int offset);
    }

    /** Floats are kept as 16-bit fractions, two to an int: half the memory, and a loop that the JIT vectorises. */
    private static final float UNIT = 1 << 14;

    private final int size;
    private final int length;
    private final boolean binary;
    private final long[] words;
    private final int[] pairs;
    private final BitSet pending = new BitSet(0);
    private @Nullable RowSource source;

    private Descriptors(int size, int length, boolean binary, long[] words, int[] pairs) {
        this.size = size;
        this.length = length;
        this.binary = binary;
        this.words = words;
        this.pairs = pairs;
    }

    private static int rowsIn(int total, int length) {
        if (length < 1 || total % length != 0) {
            throw new IllegalArgumentException(total + " numbers do not make rows of " + length);
        }
        return total / length;
    }

    private static Descriptors blankFloats(int size, int length) {
        return new Descriptors(size, length, false, new long[0], new int[size * ((length + 1) / 2)]);
    }

    /** Takes over rows of {@code length} 64-bit words. */
    public static Descriptors ofBits(long[] words, int length) {
        return new Descriptors(rowsIn(words.length, length), length, true, words, new int[0]);
    }

    /** Rows of {@code length} floats, each row of Euclidean length 1 or less. They are rounded to 1/16384. */
    public static Descriptors ofFloats(float[] values, int length) {
        Descriptors rows = blankFloats(rowsIn(values.length, length), length);
        for (int i = 0; i < values.length; i++) {
            int index = i % length;
            rows.pairs[rows.start(i / length) + index / 2] |=
                    (Math.round(values[i] * UNIT) & 0xFFFF) << (16 * (index % 2));
        }
        return rows;
    }

    /** Binary rows of {@code length} words, each computed when first read: only a gate's candidates cost anything. */
    public static Descriptors onDemand(int size, int length, RowSource source) {
        Descriptors descriptors = ofBits(new long[size * length], length);
        descriptors.pending.set(0, size);
        descriptors.source = source;
        return descriptors;
    }

    public int size() {
        return size;
    }

    public boolean isBinary() {
        return binary;
    }

    /** The words or floats in a row. */
    public int length() {
        return length;
    }

    /** One word of a binary row. */
    public long word(int row, int index) {
        return words[start(row) + index];
    }

    /** One number of a float row. */
    public float value(int row, int index) {
        return (short) (pairs[start(row) + index / 2] >> (16 * (index % 2))) / UNIT;
    }

    /** The distance, 0 to 1, from a row here to a row of descriptors of the same kind and length. */
    public float distance(int row, Descriptors other, int otherRow) {
        int a = start(row);
        int b = other.start(otherRow);
        if (binary) {
            int bits = 0;
            for (int i = 0; i < length; i++) {
                bits += Long.bitCount(words[a + i] ^ other.words[b + i]);
            }
            return bits / (64f * length);
        }
        int sum = 0;
        for (int i = 0; i < stride(); i++) {
            int mine = pairs[a + i];
            int theirs = other.pairs[b + i];
            int high = (mine >> 16) - (theirs >> 16);
            int low = ((mine << 16) >> 16) - ((theirs << 16) >> 16);
            sum += high * high + low * low;
        }
        return (float) Math.sqrt(sum) / (2 * UNIT);
    }

    /** The {@link #distance} from one row to each of the first {@code count} of {@code otherRows}, but much faster. */
    public void distances(int row, Descriptors other, int[] otherRows, int count, float[] distances) {
        if (!binary || length % 4 != 0) {
            for (int n = 0; n < count; n++) {
                distances[n] = distance(row, other, otherRows[n]);
            }
            return;
        }
        for (int n = 0; other.source != null && n < count; n++) {
            other.start(otherRows[n]);
        }
        Arrays.fill(distances, 0, count, 0);
        for (int word = 0; word < length; word += 4) {
            addDistances(start(row) + word, other.words, word, otherRows, count, distances);
        }
    }

    /** Four words fit in registers. */
    private void addDistances(int at, long[] theirs, int word, int[] otherRows, int count, float[] distances) {
        long first = words[at];
        long second = words[at + 1];
        long third = words[at + 2];
        long fourth = words[at + 3];
        float share = 1 / (64f * length);
        for (int n = 0; n < count; n++) {
            int b = length * otherRows[n] + word;
            int bits = Long.bitCount(first ^ theirs[b])
                    + Long.bitCount(second ^ theirs[b + 1])
                    + Long.bitCount(third ^ theirs[b + 2])
                    + Long.bitCount(fourth ^ theirs[b + 3]);
            distances[n] += bits * share;
        }
    }

    /** Computes every row still pending, and lets go of the image that they came from. */
    public Descriptors complete() {
        for (int row = pending.nextSetBit(0); row >= 0; row = pending.nextSetBit(row)) {
            start(row);
        }
        source = null;
        return this;
    }

    /** A copy of some rows, in the order given. */
    public Descriptors select(int[] rows) {
        return gather(rows.length, i -> this, i -> rows[i]);
    }

    /** New descriptors of this kind, whose row {@code i} is row {@code rows(i)} of {@code sources(i)}. */
    public Descriptors gather(int count, IntFunction<Descriptors> sources, IntUnaryOperator rows) {
        Descriptors result = binary ? ofBits(new long[count * length], length) : blankFloats(count, length);
        for (int i = 0; i < count; i++) {
            Descriptors from = sources.apply(i);
            int start = from.start(rows.applyAsInt(i));
            if (binary) {
                System.arraycopy(from.words, start, result.words, i * length, length);
            } else {
                System.arraycopy(from.pairs, start, result.pairs, i * stride(), stride());
            }
        }
        return result;
    }

    private int start(int row) {
        if (source != null && pending.get(row)) {
            source.compute(row, words, row * length);
            pending.clear(row);
        }
        return row * stride();
    }

    private int stride() {
        return binary ? length : (length + 1) / 2;
    }
}

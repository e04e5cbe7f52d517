package dev.loupe.loops;

import com.carrotsearch.hppc.IntArrayList;
import dev.loupe.api.feature.Descriptors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** k-means over descriptors; the centre of binary ones is their bitwise majority. */
final class Clustering {
    private static final int ROUNDS = 3;
    /** The size of the sample for a centre. More would cost time and change little. */
    private static final int MEMBERS_PER_CENTRE = 200;

    private Clustering() {}

    /** Up to {@code k} centres for some rows. */
    static Descriptors centres(Descriptors data, int[] rows, int k, SplittableRandom random) {
        int stride = Math.max(1, rows.length / (k * MEMBERS_PER_CENTRE));
        int[] sample = IntStream.range(0, rows.length / stride)
                .map(i -> rows[i * stride])
                .toArray();
        Descriptors centres = data.select(spreadSeeds(data, sample, k, random));
        for (int round = 0; round < ROUNDS; round++) {
            List<Descriptors> means = Stream.of(assign(data, sample, centres))
                    .filter(members -> members.length > 0)
                    .map(members -> mean(data, members))
                    .toList();
            centres = data.gather(means.size(), means::get, i -> 0);
        }
        return centres;
    }

    /** The rows nearest to each centre. */
    static int[][] assign(Descriptors data, int[] rows, Descriptors centres) {
        IntArrayList[] members = new IntArrayList[centres.size()];
        Arrays.setAll(members, i -> new IntArrayList());
        NearestCentre search = new NearestCentre(centres, centres.size());
        for (int row : rows) {
            members[search.among(data, row, 0, centres.size())].add(row);
        }
        return Stream.of(members).map(IntArrayList::toArray).toArray(int[][]::new);
    }

    /** k-means++: each seed is drawn in proportion to its squared distance from those before. */
    private static int[] spreadSeeds(Descriptors data, int[] rows, int k, SplittableRandom random) {
        IntArrayList seeds = new IntArrayList();
        double[] gaps = new double[rows.length];
        Arrays.fill(gaps, 1);
        double total = rows.length;
        while (seeds.size() < k && total > 0) {
            double ticket = random.nextDouble(total);
            int chosen = 0;
            while (chosen < rows.length - 1 && ticket >= gaps[chosen]) {
                ticket -= gaps[chosen++];
            }
            seeds.add(rows[chosen]);
            total = 0;
            for (int i = 0; i < rows.length; i++) {
                double distance = data.distance(rows[i], data, rows[chosen]);
                gaps[i] = Math.min(gaps[i], distance * distance);
                total += gaps[i];
            }
        }
        return seeds.toArray();
    }

    private static Descriptors mean(Descriptors data, int[] rows) {
        return data.isBinary() ? majority(data, rows) : direction(data, rows);
    }

    /**
     * A tie goes to the first member, so that small clusters do not drift towards zero. The 64 bits of a word are
     * counted at once, with one long for each binary digit of the counts.
     */
    private static Descriptors majority(Descriptors data, int[] rows) {
        long[] words = new long[data.length()];
        long[] digits = new long[Integer.SIZE - Integer.numberOfLeadingZeros(rows.length)];
        int half = rows.length / 2;
        for (int w = 0; w < words.length; w++) {
            Arrays.fill(digits, 0);
            for (int row : rows) {
                long carry = data.word(row, w);
                for (int digit = 0; carry != 0; digit++) {
                    digits[digit] ^= carry;
                    carry &= ~digits[digit];
                }
            }
            long more = 0;
            long equal = -1;
            for (int digit = digits.length - 1; digit >= 0; digit--) {
                long ofHalf = -((half >> digit) & 1);
                more |= equal & digits[digit] & ~ofHalf;
                equal &= ~(digits[digit] ^ ofHalf);
            }
            words[w] = more | (rows.length % 2 == 0 ? equal & data.word(rows[0], w) : 0);
        }
        return Descriptors.ofBits(words, words.length);
    }

    private static Descriptors direction(Descriptors data, int[] rows) {
        float[] sum = new float[data.length()];
        double squared = 0;
        for (int row : rows) {
            for (int i = 0; i < sum.length; i++) {
                sum[i] += data.value(row, i);
            }
        }
        for (float value : sum) {
            squared += value * value;
        }
        for (int i = 0; i < sum.length && squared > 0; i++) {
            sum[i] /= (float) Math.sqrt(squared);
        }
        return Descriptors.ofFloats(sum, sum.length);
    }
}

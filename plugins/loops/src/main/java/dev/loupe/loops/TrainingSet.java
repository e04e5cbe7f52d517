package dev.loupe.loops;

import com.carrotsearch.hppc.IntArrayList;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.input.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Pictures' descriptors to learn from. When it is full it keeps every second, so it spans any length of footage. */
final class TrainingSet {
    private static final int CAPACITY = 1024;

    private final List<Descriptors> pictures = new ArrayList<>();
    private int stride = 1;
    private int offered;

    void add(Descriptors picture) {
        if (picture.size() == 0 || offered++ % stride != 0) {
            return;
        }
        pictures.add(picture.complete());
        if (pictures.size() == 2 * CAPACITY) {
            List<Descriptors> kept = IntStream.range(0, CAPACITY)
                    .mapToObj(i -> pictures.get(2 * i))
                    .toList();
            pictures.clear();
            pictures.addAll(kept);
            stride *= 2;
        }
    }

    /** Throws InputException if there are too few for a model worth saving. */
    List<Descriptors> pictures() {
        if (pictures.size() < 2) {
            throw new InputException(
                    "a model needs two or more pictures with features, and the input has " + pictures.size());
        }
        return pictures;
    }

    /** Up to about {@code most} descriptors, evenly from each picture. */
    static Descriptors sample(List<Descriptors> pictures, int most) {
        int each = Math.max(1, most / pictures.size());
        List<Descriptors> sources = new ArrayList<>();
        IntArrayList rows = new IntArrayList();
        for (Descriptors picture : pictures) {
            int count = Math.min(each, picture.size());
            // A copy, so that the pictures need not all be in memory at once.
            Descriptors chosen = picture.select(IntStream.range(0, count)
                    .map(i -> (int) ((long) i * picture.size() / count))
                    .toArray());
            for (int i = 0; i < count; i++) {
                sources.add(chosen);
                rows.add(i);
            }
        }
        return sources.get(0).gather(rows.size(), sources::get, rows::get);
    }

    /**
     * At how many pictures a model learnt from a run's first {@code count} is due again; the growth bounds the cost.
     */
    static int nextTraining(int count) {
        return count < 128 ? 2 * count : 4 * count;
    }
}

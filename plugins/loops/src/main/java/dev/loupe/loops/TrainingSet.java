package dev.loupe.loops;

import com.carrotsearch.hppc.IntArrayList;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.InputException;
import dev.loupe.api.slam.ModelTrainer;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Pictures' descriptors to learn from. When it is full it keeps every second, so it spans any length of footage. */
final class TrainingSet implements ModelTrainer {
    private static final int CAPACITY = 1024;

    /** Learns a model from the pictures, and writes it. */
    interface Learner {
        void learn(List<Descriptors> pictures, OutputStream model) throws IOException;
    }

    private final BiFunction<Frame, Features, Descriptors> describer;
    private final Learner learner;
    private final List<Descriptors> pictures = new ArrayList<>();
    private int stride = 1;
    private int offered;

    TrainingSet(BiFunction<Frame, Features, Descriptors> describer, Learner learner) {
        this.describer = describer;
        this.learner = learner;
    }

    @Override
    public void add(Frame frame, Features features) {
        Descriptors picture = describer.apply(frame, features);
        if (picture.size() == 0 || offered++ % stride != 0) {
            return;
        }
        pictures.add(picture.complete());
        if (pictures.size() == 2 * CAPACITY) {
            for (int kept = 1; kept <= CAPACITY; kept++) {
                pictures.remove(kept);
            }
            stride *= 2;
        }
    }

    @Override
    public void save(OutputStream out) throws IOException {
        if (pictures.size() < 2) {
            throw new InputException(
                    "a model needs two or more pictures with features, and the input has " + pictures.size());
        }
        learner.learn(pictures, out);
    }

    /** Up to about {@code most} descriptors, evenly from each picture. */
    static Descriptors sample(int pictures, IntFunction<Descriptors> pictureAt, int most) {
        int each = Math.max(1, most / pictures);
        List<Descriptors> sources = new ArrayList<>();
        IntArrayList rows = new IntArrayList();
        for (int n = 0; n < pictures; n++) {
            Descriptors picture = pictureAt.apply(n);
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

    /** The size at which a model learnt from {@code count} pictures is due again. The growth bounds the cost. */
    static int nextTraining(int count) {
        return count < 8 ? 2 * count : 4 * count;
    }
}

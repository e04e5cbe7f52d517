package dev.loupe.testkit.sim;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;

/** Frames made on request, ten a second. */
public final class ListSource implements FrameSource {
    /** The frames in a second. */
    public static final double RATE = 10;

    private final int width;
    private final int height;
    private final int count;
    private final IntFunction<Image> pictures;
    private int next;

    public ListSource(int width, int height, int count, IntFunction<Image> pictures) {
        this.width = width;
        this.height = height;
        this.count = count;
        this.pictures = pictures;
    }

    @Override
    public int width() {
        return width;
    }

    @Override
    public int height() {
        return height;
    }

    @Override
    public OptionalInt frameCount() {
        return OptionalInt.of(count);
    }

    @Override
    public Optional<Frame> next() {
        if (next == count) {
            return Optional.empty();
        }
        int index = next++;
        return Optional.of(new Frame(index, index / RATE, pictures.apply(index)));
    }

    @Override
    public void close() {
        next = count;
    }
}

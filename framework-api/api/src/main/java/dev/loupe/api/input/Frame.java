package dev.loupe.api.input;

import java.util.Optional;
import java.util.function.Supplier;

/**
 * One picture of the input.
 *
 * @param index its place in the whole input, from 0
 * @param time in seconds
 * @param mask the same size as the image; features are taken only where it is not black
 * @param colour makes the same view in colour, at the same size, on any thread
 */
public record Frame(int index, double time, Image image, Optional<Image> mask, Optional<Supplier<Photo>> colour) {
    public Frame(int index, double time, Image image) {
        this(index, time, image, Optional.empty(), Optional.empty());
    }

    public Frame withMask(Image newMask) {
        return new Frame(index, time, image, Optional.of(newMask), colour);
    }

    /** The supplier is asked only for keyframes and live views. */
    public Frame withColour(Supplier<Photo> photo) {
        return new Frame(index, time, image, mask, Optional.of(photo));
    }

    public Frame withIndex(int value) {
        return new Frame(value, time, image, mask, colour);
    }

    public Frame withTime(double value) {
        return new Frame(index, value, image, mask, colour);
    }

    public Frame withImage(Image value) {
        return new Frame(index, time, value, mask, colour);
    }
}

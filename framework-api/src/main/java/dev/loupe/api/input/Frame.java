package dev.loupe.api.input;

import java.util.Optional;

/**
 * One picture of the input.
 *
 * @param index its place in the whole input, from 0
 * @param time in seconds
 * @param mask the same size as the image; features are taken only where it is not black
 */
public record Frame(int index, double time, Image image, Optional<Image> mask) {
    public Frame(int index, double time, Image image) {
        this(index, time, image, Optional.empty());
    }
}

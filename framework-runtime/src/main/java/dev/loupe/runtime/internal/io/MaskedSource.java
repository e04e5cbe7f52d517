package dev.loupe.runtime.internal.io;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Another source's frames under one mask. */
record MaskedSource(FrameSource frames, Image mask) implements FrameSource {
    @Override
    public int width() {
        return frames.width();
    }

    @Override
    public int height() {
        return frames.height();
    }

    @Override
    public OptionalInt frameCount() {
        return frames.frameCount();
    }

    @Override
    public Optional<Frame> next() {
        return frames.next().map(frame -> new Frame(frame.index(), frame.time(), frame.image(), Optional.of(mask)));
    }

    @Override
    public List<String> warnings() {
        return frames.warnings();
    }

    @Override
    public void close() {
        frames.close();
    }
}

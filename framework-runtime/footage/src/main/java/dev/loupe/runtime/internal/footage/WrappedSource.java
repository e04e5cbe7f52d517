package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** A source that passes on another's frames, for subclasses to change. */
abstract class WrappedSource implements FrameSource {
    private final FrameSource inner;

    WrappedSource(FrameSource inner) {
        this.inner = inner;
    }

    @Override
    public int width() {
        return inner.width();
    }

    @Override
    public int height() {
        return inner.height();
    }

    @Override
    public OptionalInt frameCount() {
        return inner.frameCount();
    }

    @Override
    public Optional<Frame> next() {
        return inner.next();
    }

    @Override
    public void skip(int count) {
        inner.skip(count);
    }

    @Override
    public OptionalDouble frameRate() {
        return inner.frameRate();
    }

    @Override
    public boolean isLive() {
        return inner.isLive();
    }

    @Override
    public List<String> warnings() {
        return inner.warnings();
    }

    @Override
    public void close() {
        inner.close();
    }
}

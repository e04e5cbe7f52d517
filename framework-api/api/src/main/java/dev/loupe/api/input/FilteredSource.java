package dev.loupe.api.input;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * Passes on the frames of another source, for a subclass to change. It passes on nothing that describes the stored
 * input, such as its tags or its calibration, which a change may have made wrong.
 */
public abstract class FilteredSource implements FrameSource {
    private final FrameSource inner;

    protected FilteredSource(FrameSource inner) {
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
    public List<String> damage() {
        return inner.damage();
    }

    @Override
    public void close() {
        inner.close();
    }
}

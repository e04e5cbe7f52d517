package dev.loupe.api.input;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * An open input that yields frames in order, all of one size. One thread at a time calls it, ahead of the frame loop.
 * It never offers ground truth.
 */
public interface FrameSource extends AutoCloseable {
    /** The frames' width in pixels. */
    int width();

    /** The frames' height in pixels. */
    int height();

    /** How many frames to expect, where that is known; used for progress only. */
    OptionalInt frameCount();

    /**
     * The next frame, with the next index, or empty at the end.
     *
     * @throws UnreadableFrameException if this frame is damaged; the next call goes on after it
     * @throws InputException if nothing more can be read
     */
    Optional<Frame> next();

    /** Oddities met so far that did not stop the reading, in words for the user. */
    default List<String> warnings() {
        return List.of();
    }

    @Override
    void close();
}

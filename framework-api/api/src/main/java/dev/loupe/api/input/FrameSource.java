package dev.loupe.api.input;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;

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

    /** The next frame that is not damaged, with a warning for each that is. */
    default Optional<Frame> nextReadable(Consumer<String> warnings) {
        while (true) {
            try {
                return next();
            } catch (UnreadableFrameException e) {
                warnings.accept("frame " + e.index() + " is unreadable: " + e.getMessage());
            }
        }
    }

    /**
     * Asks that the frames to come be smaller by a whole factor, each pixel the mean of a block. What is left over at
     * the right and the bottom is cut off. {@link #width} and {@link #height} stay as they are.
     *
     * @return false, with no change, if the caller must reduce them itself
     */
    default boolean reduceFrames(int factor) {
        return false;
    }

    /** The mean number of frames a second, if it is known before they are read. */
    default OptionalDouble frameRate() {
        return OptionalDouble.empty();
    }

    /** Passes over {@code count} frames, or all that are left. */
    default void skip(int count) {
        boolean more = true;
        for (int i = 0; more && i < count; i++) {
            try {
                more = next().isPresent();
            } catch (UnreadableFrameException unwanted) {
                // It was to be passed over anyway.
            }
        }
    }

    /** By how many quarters, 0 to 3, the stored pictures were turned clockwise to stand as their rotation tag says. */
    default int quarterTurns() {
        return 0;
    }

    /** What a calibration or a mask may have been made on, in place of the frames as they are shown. */
    default StoredShape storedShape() {
        boolean sideways = quarterTurns() % 2 == 1;
        return new StoredShape(sideways ? height() : width(), sideways ? width() : height(), false);
    }

    /** The name of a frame's own file, if it has one. Asked only for the frame that was read last. */
    default Optional<String> fileName(int index) {
        return Optional.empty();
    }

    /** The time of each frame that has a {@link #fileName}, by that name; empty if only reading them can tell. */
    default Map<String, Double> fileTimes() {
        return Map.of();
    }

    /** One tag for each change of camera, from frame 0; none if the input says nothing. Asking may read every file. */
    default List<CameraTag> cameraTags() {
        return List.of();
    }

    /**
     * The calibration that the input itself holds. Asked only if the user has given none.
     *
     * @throws InputException if it holds one that cannot be used
     */
    default Optional<Calibration> calibration() {
        return Optional.empty();
    }

    /** When the frames' clock stood at zero, as the container says. Cameras often write their local time here. */
    default Optional<Instant> startTime() {
        return Optional.empty();
    }

    /** How many video streams of this size the input holds, as a 360 camera's file has one for each lens. */
    default int streamCount() {
        return 1;
    }

    /** Whether frames come at their own pace, as from a camera. */
    default boolean isLive() {
        return false;
    }

    /** Oddities met so far that did not stop the reading, in words for the user. Any thread may ask. */
    default List<String> warnings() {
        return List.of();
    }

    /** Those of the {@link #warnings} that tell of missing or corrupt frames. They make a result doubtful. */
    default List<String> damage() {
        return List.of();
    }

    @Override
    void close();
}

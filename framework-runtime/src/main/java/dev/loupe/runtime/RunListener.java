package dev.loupe.runtime;

import dev.loupe.api.slam.FramePose;
import java.util.Optional;

/** Follows a run. Called on the frame loop's thread, except for {@link #warning}, which may come from any. */
public interface RunListener {
    /**
     * The state after one frame.
     *
     * @param pose empty if the frame is lost or unreadable
     */
    record Progress(int frame, Optional<FramePose> pose, int keyframes, int loops) {}

    default void frameDone(Progress progress) {}

    default void loopClosed(int frame, int matchedFrame) {}

    default void warning(String message) {}

    /** Asked before each frame; true ends the run with the result so far. */
    default boolean shouldStop() {
        return false;
    }
}

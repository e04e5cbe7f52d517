package dev.loupe.runtime;

import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapView;
import dev.loupe.api.output.CameraReport;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.verdict.Reason;
import java.util.Optional;

/** Follows a run. Called on the frame loop's thread, except for warnings and doubts, which may come from any. */
public interface RunListener {
    /** The state after one frame, valid only during the call. Implemented by the runtime; it may gain methods. */
    interface Progress {
        /** The frame's index in the input. */
        int index();

        /** Empty if the frame is unreadable or dropped. */
        Optional<Frame> frame();

        /** Empty if the frame has none. */
        Optional<FramePose> pose();

        MapView map();

        /** The result up to here. Making it takes time in proportion to the frames so far. */
        RunResult soFar();

        /** Empty unless the run is {@linkplain RunSettings#withTrace traced}. */
        default Optional<FrameTrace> trace() {
            return Optional.empty();
        }
    }

    default void frameDone(Progress progress) {}

    default void loopClosed(int frame, int matchedFrame) {}

    /** Tells what the final refinement is doing, and the share of that step that is done. */
    default void refining(String step, double share) {}

    /** A much better camera has been found: what was tracked is dropped, and the frames come again from the first. */
    default void trackingAgain(CameraReport camera) {}

    default void warning(String message) {}

    /** A reason for the verdict, as soon as it is known. Only the result says which of them have stood. */
    default void doubt(Reason reason) {
        warning(reason.message());
    }

    /** Asked before each frame, and during the final refinement; true ends the run with the result so far. */
    default boolean shouldStop() {
        return false;
    }
}

package dev.loupe.api.slam;

import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import java.util.List;

/**
 * Poses each frame. It starts maps, chooses keyframes, and adds them to the {@link MapStore} with their observations
 * of known landmarks. It gets the parts that it uses by injection and never constructs one.
 */
public interface Tracker {
    /**
     * Does the work that depends on the frame alone, such as extracting features. Runs ahead of the frame loop, on
     * several threads at once, so it must not touch the map or the tracker's state.
     */
    Step prepare(Frame frame);

    /** The rest of the work on one prepared frame. */
    @FunctionalInterface
    interface Step {
        /**
         * Runs on the frame loop's thread, in the order of the frames.
         *
         * @return this frame's pose, unless it is lost, and any earlier frames' poses that are now known or better
         *     known; never one that was only predicted
         */
        List<FramePose> track();
    }

    /** Why the tracker has no map, in words for the user; asked when a run ends without a trajectory. */
    default String whyNoMap() {
        return "the tracker could not start a map";
    }
}

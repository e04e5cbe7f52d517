package dev.loupe.flow;

import java.util.Optional;

/**
 * Where the tracker stands: {@link Initializing}, {@link Tracking} or {@link Lost}. The states alone decide. They ask
 * searches, which change nothing, and on accepting an answer they report its pose and may insert a keyframe.
 */
sealed interface TrackerState permits TrackerState.InMap, Lost {
    /** Takes the next frame, and returns the state for the one after it. */
    TrackerState track(FlowFrame frame);

    /** In words for the user, if a run ends in this state with no pose. */
    default String whyNoMap() {
        return "no two frames in a row have enough in common";
    }

    /** A state that follows the camera from its last posed frame. {@link Lost} tries to resume it. */
    sealed interface InMap extends TrackerState permits Initializing, Tracking {
        LastFrame last();

        /** Tries the searches, cheapest first. The last frame becomes a keyframe if wide-baseline matching needs it. */
        Optional<Estimate> locate(FlowFrame frame);

        /** Moves on to a frame that {@link #locate} has found. */
        TrackerState accept(FlowFrame frame, Estimate estimate);
    }
}

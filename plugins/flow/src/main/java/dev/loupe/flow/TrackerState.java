package dev.loupe.flow;

/**
 * Where the tracker stands: {@link Initializing}, {@link Tracking} or {@link Lost}. The states alone decide. They ask
 * searches, which change nothing, and on accepting an answer they report its pose and may insert a keyframe.
 */
sealed interface TrackerState permits InMap, Lost {
    /** Takes the next frame, and returns the state for the one after it. */
    TrackerState track(FlowFrame frame);

    /** In words for the user, if a run ends in this state with no pose. */
    default String whyNoMap() {
        return "no two frames in a row have enough in common";
    }
}

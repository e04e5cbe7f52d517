package dev.loupe.api.output;

/** What became of a frame. It may gain constants. */
public enum FrameStatus {
    /** Position and orientation were measured. */
    TRACKED,
    /** Orientation was measured, and the position held. */
    ROTATION,
    /** No pose. */
    LOST,
    /** The picture could not be decoded. */
    UNREADABLE,
    /** Passed over, because a real-time run had fallen behind. */
    DROPPED
}

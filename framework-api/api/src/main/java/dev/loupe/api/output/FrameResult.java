package dev.loupe.api.output;

import dev.loupe.api.math.Pose;
import java.util.Optional;

/** One input frame's outcome. Implemented by the runtime; it may gain methods. */
public interface FrameResult {
    /** Its place in the whole input. */
    int index();

    /** In seconds. */
    double time();

    FrameStatus status();

    /** Its map, by size: 1 has the most frames. 0 without a pose. */
    int map();

    boolean isKeyframe();

    int inliers();

    /** Whether it has a pose, and a reason of the verdict names it. */
    default boolean isDoubtful() {
        return false;
    }

    /** The wall time that the frame loop spent on it, waiting included. */
    double milliseconds();

    /** The final pose in its map. */
    Optional<Pose> worldFromCamera();

    /** The pose as known when the frame was processed. */
    Optional<Pose> onlineWorldFromCamera();
}

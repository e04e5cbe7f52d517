package dev.loupe.api.optimize;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Pose;
import java.util.List;

/**
 * Adds measurements of its own, such as a sensor's, to the problems that the pipeline's optimiser solves. It is named
 * in a pipeline's list {@code residuals}. Called from several threads at once, so it keeps no state between calls and
 * does not read the map.
 */
public interface ResidualSource {
    /**
     * A camera or a node that is a keyframe of this run.
     *
     * @param number its number in the problem
     * @param worldFromCamera where it starts
     */
    record Camera(int number, Keyframe keyframe, Pose worldFromCamera) {}

    /**
     * Adds errors and unknowns, or nothing. Each problem has a world frame and a unit of its own, which are neither
     * level nor metric. So an error must not depend on those, or must have unknowns that stand for them.
     */
    void addTo(Residuals residuals, List<Camera> cameras);
}

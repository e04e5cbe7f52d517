package dev.loupe.api.slam;

import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapView;
import java.util.Optional;

/**
 * Tells how long the map's unit is, from recent frames and the local map, which it reads through an injected
 * {@link MapView}. It changes nothing: the runtime applies what it returns. Runs on the frame loop's thread.
 */
public interface ScaleCorrector {
    /**
     * Called after the mapper for every frame that has a pose, in order. The first estimate for a map makes it metric.
     *
     * @return a correction, or empty while there is no evidence or no need for one
     */
    Optional<ScaleEstimate> estimate(Frame frame, FramePose pose);
}

package dev.loupe.api.slam;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.plugin.RunContext;
import java.util.List;

/**
 * Grows and refines the map around new keyframes. Runs on the frame loop's thread; long work goes to
 * {@link RunContext#start} and is joined a fixed number of frames later, so that timing decides nothing.
 */
public interface Mapper {
    /** Called after the tracker for every frame, with the keyframes that it just added: often none. */
    void update(List<Keyframe> added);

    /**
     * Joins the work that is still running, and applies it. Called after the last frame, and by a tracker that is about
     * to update a window itself.
     */
    void settle();

    /** How many keyframes one of its adjustments moves or holds; 0 if it does not say. */
    default int windowSize() {
        return 0;
    }
}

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

    /** Called once after the last frame, to join what is still running. */
    void finish();
}

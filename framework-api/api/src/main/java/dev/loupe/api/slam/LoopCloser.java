package dev.loupe.api.slam;

import dev.loupe.api.map.Keyframe;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/** Verifies a {@link LoopDetector}'s candidates by geometry and corrects the map. Runs on the frame loop's thread. */
public interface LoopCloser {
    /**
     * The keyframes with which a new one would make a loop worth closing, which leaves out its neighbours. The test is
     * used on another thread, so it must not refer to the store.
     */
    IntPredicate eligible(Keyframe keyframe);

    /**
     * Called for every keyframe in order, a fixed number of frames after it was added.
     *
     * @return the loop, if one was closed
     */
    Optional<Loop> close(Keyframe keyframe, List<LoopCandidate> candidates);

    /** Called once after the last frame, when the mapper has settled. */
    default void finish() {}
}

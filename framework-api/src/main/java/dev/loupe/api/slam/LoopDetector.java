package dev.loupe.api.slam;

import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Recognises places by their looks. It is called once for each keyframe, in order, on a background thread but never
 * twice at once; so it may keep state, and must not touch the {@link MapStore}.
 */
public interface LoopDetector {
    /**
     * Ranks earlier keyframes by their likeness to this one, best first, and then remembers this one.
     *
     * @param frame the keyframe's picture; empty if the tracker made it a keyframe only at a later frame
     * @param eligible which keyframe ids may be returned
     */
    List<LoopCandidate> detect(Keyframe keyframe, Optional<Frame> frame, IntPredicate eligible);

    /** A new trainer, if this detector can use a model that was learnt beforehand. */
    default Optional<ModelTrainer> trainer() {
        return Optional.empty();
    }
}

package dev.loupe.api.slam;

import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.output.OutputFolder;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Recognises places by their appearance. It is called once for each keyframe, in order, on a background thread but
 * never twice at once; so it may keep state, and must not touch the {@link MapStore}.
 */
public interface LoopDetector {
    /**
     * Ranks earlier keyframes by their likeness to this one, best first, and then remembers this one.
     *
     * @param frame the keyframe's picture; empty if the tracker made it a keyframe only at a later frame
     * @param eligible which keyframe ids may be returned
     */
    List<LoopCandidate> detect(Keyframe keyframe, Optional<Frame> frame, IntPredicate eligible);

    /** Ranks the keyframes so far by their likeness to a frame, best first, and remembers nothing: for localising. */
    default List<LoopCandidate> recognise(Frame frame, Features features) {
        return List.of();
    }

    /** The same among some keyframes only. A detector that names just its best few should pick them from those. */
    default List<LoopCandidate> recognise(Frame frame, Features features, IntPredicate eligible) {
        return recognise(frame, features).stream()
                .filter(place -> eligible.test(place.keyframe()))
                .toList();
    }

    /**
     * Whether it may read the frames' images. One that goes by the features alone should say no, which saves decoding
     * the keyframes' pictures: {@link #detect} may then get no frame, and {@link #recognise} a black image, as they do
     * in a map without pictures.
     */
    default boolean readsImages() {
        return true;
    }

    /** What it has learnt so far, for a saved map. It is written later, on another thread, as detecting goes on. */
    default Optional<OutputFolder.Content<OutputStream>> memory() {
        return Optional.empty();
    }

    /**
     * Takes up a {@link #memory} of these keyframes, before any other call.
     *
     * @return false, with no change, if it cannot; then each of them is given to {@link #detect}
     */
    default boolean restore(byte[] memory, List<Keyframe> keyframes) {
        return false;
    }

    /** A new trainer, if this detector can use a model that was learnt beforehand. */
    default Optional<ModelTrainer> trainer() {
        return Optional.empty();
    }
}

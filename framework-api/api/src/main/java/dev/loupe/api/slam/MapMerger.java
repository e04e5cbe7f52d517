package dev.loupe.api.slam;

import dev.loupe.api.map.MapStore;
import java.util.List;
import java.util.Optional;

/**
 * Joins several recordings' maps, which lie side by side in an injected {@link MapStore}. Made by a {@link Refiner}.
 */
public interface MapMerger {
    /** Pairs of keyframes, of two maps each, that may show one place. */
    List<Loop> propose();

    /**
     * Tests a pair by geometry, and changes nothing. It may be asked in another process, whose store holds only some of
     * the maps and whose loop detector knows none. So the answer must depend on the pair's own two maps alone.
     */
    Optional<LoopVerifier.Revisit> verify(Loop pair);

    /** The revisits that {@link #verify} finds, in the order of their pairs. A merger may use several threads. */
    default List<LoopVerifier.Revisit> verifyAll(List<Loop> pairs) {
        return pairs.stream().flatMap(pair -> verify(pair).stream()).toList();
    }

    /** Joins the maps at those of the verified places that agree with each other. The final refinement follows. */
    void join(List<LoopVerifier.Revisit> revisits);
}

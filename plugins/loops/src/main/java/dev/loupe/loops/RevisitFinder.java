package dev.loupe.loops;

import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.toolkit.loop.Drift;
import dev.loupe.toolkit.mapping.Covisibility;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What loop closers share: which keyframes count as a loop, and when geometry has confirmed one. */
final class RevisitFinder {
    /** The solver for a pipeline whose own cannot serve; most candidates are wrong, and each of those takes all its samples. */
    static final String SOLVER = "{\"type\": \"p3p\", \"maxSamples\": 150}";

    /** From farther than this share of the scene's range, a place is seen but not revisited. */
    private static final double MAX_DISTANCE = 0.25;

    /** A revisit must be confirmed within so many keyframes. */
    private static final int CONFIRM_WITHIN = 3;

    private static final double CLOSE_BY = 0.1;

    private final MapView map;
    private final BiFunction<Keyframe, LoopCandidate, Optional<Revisit>> verifier;
    private final int neighbours;
    private final int confirmations;
    private @Nullable Revisit unconfirmed;
    private int agreements;

    RevisitFinder(
            MapView map,
            BiFunction<Keyframe, LoopCandidate, Optional<Revisit>> verifier,
            int neighbours,
            int confirmations) {
        this.map = map;
        this.verifier = verifier;
        this.neighbours = neighbours;
        this.confirmations = confirmations;
    }

    IntPredicate eligible(Keyframe keyframe) {
        BitSet near = new BitSet();
        Arrays.stream(map.neighbourhood(keyframe.id(), neighbours)).forEach(near::set);
        Covisibility.of(map, keyframe.id()).keySet().forEach(near::set);
        // After a causal jump the keyframes just before it are far along the links, and still no loop.
        IntStream.range(Math.max(0, keyframe.id() - neighbours), keyframe.id())
                .filter(recent -> map.mapOf(recent) == map.mapOf(keyframe.id()))
                .forEach(near::set);
        return other -> !near.get(other);
    }

    Optional<Revisit> find(Keyframe keyframe, List<LoopCandidate> candidates) {
        // A revisit that waits for confirmation is tried again, whether or not the detector names it a second time.
        Stream<LoopCandidate> waiting = Stream.ofNullable(unconfirmed)
                .filter(earlier -> keyframe.id() - earlier.keyframe() <= CONFIRM_WITHIN)
                .map(earlier -> new LoopCandidate(earlier.matched(), 0, Matches.NONE));
        return Stream.concat(candidates.stream(), waiting)
                .filter(candidate -> Drift.couldReach(map, keyframe.id(), candidate.keyframe()))
                .map(candidate -> verifier.apply(keyframe, candidate))
                .flatMap(Optional::stream)
                .filter(revisit -> Drift.remoteness(revisit) <= MAX_DISTANCE && Drift.explains(revisit, map))
                .findFirst()
                .filter(this::isConfirmed);
    }

    private boolean isConfirmed(Revisit revisit) {
        boolean agrees = unconfirmed != null
                && revisit.keyframe() - unconfirmed.keyframe() <= CONFIRM_WITHIN
                && Drift.agree(revisit, unconfirmed, map);
        agreements = agrees ? agreements + 1 : 1;
        // A loop is measured best from close by, so it waits while the camera is still on its way there.
        boolean approaching = unconfirmed != null
                && Drift.remoteness(revisit) > CLOSE_BY
                && Drift.remoteness(revisit) < Drift.remoteness(unconfirmed);
        unconfirmed = agreements < confirmations || (agrees && approaching) ? revisit : null;
        return unconfirmed == null;
    }
}

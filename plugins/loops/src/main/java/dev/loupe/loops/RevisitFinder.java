package dev.loupe.loops;

import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Shared;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopVerifier;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.toolkit.loop.JoinRule;
import dev.loupe.toolkit.mapping.Covisibility;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What loop closers share: which keyframes count as a loop, and when geometry has confirmed one. */
final class RevisitFinder {
    /** For a pipeline whose own solver cannot serve. Most candidates are wrong, and those take all its samples. */
    static final String SOLVER = "{\"type\": \"p3p\", \"maxSamples\": 150}";

    /** From farther away, a place is seen but not revisited. */
    private static final double MAX_DISTANCE_IN_RANGES = 0.25;

    /** A loop is measured best from close by, so beyond this distance it waits while the camera comes nearer. */
    private static final double GOOD_DISTANCE_IN_RANGES = 0.1;

    private static final int MAX_KEYFRAMES_TO_CONFIRM = 3;

    record Options(
            @Shared
            @Option(value = SOLVER, doc = "Poses a keyframe against the earlier visit's landmarks.")
            @Needs(Capability.POSE_FROM_POINTS)
            PoseSolver solver,

            @Option(
                    value = "60",
                    min = 15,
                    max = 10_000,
                    doc = "The fewest of the earlier visit's landmarks that must be found again.")
            int minInliers,

            @Option(value = "2", min = 1, max = 20, doc = "How many keyframes in a row must agree on a loop.")
            int confirmations) {}

    private final MapView map;
    private final JoinRule rule;
    private final LoopVerifier verifier;
    private final Options options;
    private final int neighbours;
    private @Nullable Revisit unconfirmed;
    private int agreements;

    RevisitFinder(MapView map, LoopVerifier verifier, Options options, int neighbours) {
        this.map = map;
        this.verifier = verifier;
        this.options = options;
        this.neighbours = neighbours;
        rule = new JoinRule(map);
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
        List<LoopCandidate> all = new ArrayList<>(candidates);
        if (unconfirmed != null && keyframe.id() - unconfirmed.keyframe() > MAX_KEYFRAMES_TO_CONFIRM) {
            unconfirmed = null;
        }
        if (unconfirmed != null) {
            // It is tried again whether or not the detector names it a second time.
            all.add(new LoopCandidate(unconfirmed.matched(), 0, Matches.NONE));
        }
        for (LoopCandidate candidate : all) {
            if (!rule.couldAccept(keyframe.id(), candidate.keyframe())) {
                continue;
            }
            Revisit revisit = verifier.verify(keyframe, candidate, options.solver(), options.minInliers())
                    .orElse(null);
            if (revisit != null && distanceInRanges(revisit) <= MAX_DISTANCE_IN_RANGES && rule.accepts(revisit)) {
                return isConfirmed(revisit) ? Optional.of(revisit) : Optional.empty();
            }
        }
        return Optional.empty();
    }

    private boolean isConfirmed(Revisit revisit) {
        Revisit earlier = unconfirmed != null && rule.agree(revisit, unconfirmed) ? unconfirmed : null;
        agreements = earlier == null ? 1 : agreements + 1;
        boolean approaching = earlier != null
                && distanceInRanges(revisit) > GOOD_DISTANCE_IN_RANGES
                && distanceInRanges(revisit) < distanceInRanges(earlier);
        unconfirmed = agreements < options.confirmations() || approaching ? revisit : null;
        return unconfirmed == null;
    }

    private static double distanceInRanges(Revisit revisit) {
        return revisit.matchedFromKeyframe().translation().norm() / revisit.sceneRange();
    }
}

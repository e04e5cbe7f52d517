package dev.loupe.refinement;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.toolkit.loop.Drift;
import dev.loupe.toolkit.loop.LoopFusion;
import dev.loupe.toolkit.mapping.Covisibility;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds where a map saw a place twice and does not know it, and ties the two visits together. */
final class RevisitSearch {
    /** Keyframes that share so many landmarks are tied already. */
    private static final int TIED = 15;

    /** How far from its projection a landmark is sought, in radians. */
    private static final double SEARCH = 0.15;

    /** Keyframes within so many of each other belong to one visit. */
    private static final int VISIT = 10;

    private static final int MOST_VISITS = 2;

    /** After so many keyframes, drift may be as large as the scene. */
    private static final int LONG_WAY = 100;

    /** A revisit that lies within this turn and share of the scene's range of where it should is left to the adjustment. */
    private static final double SMALL = 0.04;

    private final Work work;
    private final MapStore store;
    private final Optional<LoopDetector> places;
    private final Confirmation confirmation;
    private final RectifiedMatching rectified;
    private final RectifiedMatching recentred;
    private Overlaps overlaps;
    private int ties;

    /** Whether the last plain matching failed, so that the next is likely to need the rectified one too. */
    private boolean plainFailed;

    private RunContext.Job<List<LoopCandidate>> recognising = List::of;

    RevisitSearch(Work work, Descriptor descriptor, Optional<LoopDetector> places) {
        rectified = new RectifiedMatching(work, descriptor, false);
        recentred = new RectifiedMatching(work, descriptor, true);
        this.work = work;
        this.places = places;
        store = work.store();
        confirmation = new Confirmation(work);
        overlaps = work.overlaps();
    }

    boolean run() {
        boolean finished = work.forEach("finding revisits", store.keyframeCount(), this::search);
        recognising.join();
        return finished;
    }

    private Set<Integer> tiedTo(int keyframe) {
        Set<Integer> tied = new HashSet<>();
        Covisibility.of(store, keyframe).forEach((other, shared) -> {
            if (shared >= TIED) {
                tied.add(other);
            }
        });
        return tied;
    }

    private static IntPredicate untied(int keyframe, Set<Integer> tied) {
        return other -> other < keyframe - VISIT
                && !tied.contains(other)
                && !tied.contains(other - 1)
                && !tied.contains(other + 1);
    }

    /** Asks the loop detector on another thread, which is told only what it cannot read from the map. */
    private RunContext.Job<List<LoopCandidate>> startRecognising(int keyframe) {
        if (places.isEmpty() || keyframe >= store.keyframeCount()) {
            return List::of;
        }
        BitSet eligible = new BitSet();
        IntStream.range(0, keyframe)
                .filter(untied(keyframe, tiedTo(keyframe)).and(other -> store.mapOf(other) == store.mapOf(keyframe)))
                .forEach(eligible::set);
        Keyframe asked = store.keyframe(keyframe);
        Frame frame = Confirmation.frameFor(places, work, asked);
        return work.context()
                .start("refineMatching", () -> places.get().recognise(frame, asked.features(), eligible::get));
    }

    private void search(int keyframe) {
        // A revisit lasts several keyframes, so only every second one is asked about, one question ahead.
        List<LoopCandidate> recognised = keyframe % 2 == 0 ? recognising.join() : List.of();
        if (keyframe % 2 == 0) {
            recognising = startRecognising(keyframe + 2);
        }
        Set<Integer> tied = tiedTo(keyframe);
        IntPredicate untied = untied(keyframe, tied);
        List<Integer> visits = new ArrayList<>();
        for (Overlaps.Overlap overlap : Stream.of(Overlaps.Likeness.CLOSE, Overlaps.Likeness.LOOSE)
                .flatMap(likeness -> overlaps.before(keyframe, likeness).stream())
                .toList()) {
            int other = overlap.keyframe();
            if (visits.size() < MOST_VISITS
                    && untied.test(other)
                    && visits.stream().allMatch(visit -> Math.abs(visit - other) > VISIT)) {
                visits.add(other);
            }
        }
        boolean tiedFarBack = tied.stream().anyMatch(other -> other < keyframe - LONG_WAY);
        Pairs ahead = new Pairs(rectified, keyframe, plainFailed ? visits : List.of());
        for (int other : visits) {
            plainFailed = !tie(
                    keyframe, new LoopCandidate(other, 0, nearProjections(other, keyframe)), Confirmation::unmatched);
            boolean done = !plainFailed || tie(keyframe, ahead.with(other), rectified::pair);
            tiedFarBack |= done && other < keyframe - LONG_WAY;
        }
        ahead.await();
        if (!tiedFarBack) {
            List<Integer> alike = overlaps.lookingAlike(keyframe, IntStream.range(0, keyframe - LONG_WAY));
            Pairs pairs = new Pairs(recentred, keyframe, alike);
            alike.forEach(other -> tie(keyframe, pairs.with(other), recentred::pair));
            pairs.await();
        }
        // Drift may have carried the place out of view.
        recognised.stream()
                .filter(place -> untied.test(place.keyframe()))
                .limit(1)
                .filter(place -> Drift.couldReach(store, keyframe, place.keyframe())
                        && !Covisibility.of(store, keyframe).containsKey(place.keyframe()))
                .toList()
                .forEach(place -> tie(keyframe, place, Confirmation::unmatched));
    }

    private Matches nearProjections(int earlier, int keyframe) {
        Features features = store.keyframe(earlier).features();
        Similarity keyframeFromWorld = store.worldFromKeyframe(keyframe).inverse();
        int[] mapped = IntStream.range(0, features.size())
                .filter(i -> store.landmarkAt(earlier, i) != MapView.NONE)
                .toArray();
        double[] centres = new double[3 * mapped.length];
        IntStream.range(0, mapped.length)
                .forEach(n -> keyframeFromWorld
                        .apply(store.pointInWorld(store.landmarkAt(earlier, mapped[n])))
                        .unit()
                        .store(centres, n));
        return work.matcher()
                .match(
                        features.descriptors().select(mapped),
                        store.keyframe(keyframe).features(),
                        Gate.window(centres, SEARCH))
                .withQueries(n -> mapped[n]);
    }

    private boolean tie(int keyframe, LoopCandidate candidate, BiFunction<Integer, Integer, LoopCandidate> pairing) {
        Revisit revisit = confirmation.verify(keyframe, candidate).orElse(null);

        if (revisit == null) {
            return false;
        }
        LoopFusion fusion = new LoopFusion(store, work.optimizer(), Confirmation.GRAPH_STEPS);
        if (Drift.of(revisit, store) < SMALL) {
            fusion.tie(revisit);
        } else if (confirmation.confirms(revisit, pairing)) {
            work.recording().closed(fusion.close(revisit));
            overlaps = work.overlaps();
        } else {
            return false;
        }
        ties++;
        return true;
    }

    /** Rectified matching that starts on other threads. It is done again if a tie has changed the map meanwhile. */
    private final class Pairs {
        private final RectifiedMatching matching;
        private final int keyframe;
        private final int tiesAtStart = ties;
        private final Map<Integer, RunContext.Job<LoopCandidate>> started = new TreeMap<>();

        Pairs(RectifiedMatching matching, int keyframe, List<Integer> others) {
            this.matching = matching;
            this.keyframe = keyframe;
            others.forEach(other ->
                    started.put(other, work.context().start("refineMatching", matching.prepare(keyframe, other))));
        }

        LoopCandidate with(int other) {
            RunContext.Job<LoopCandidate> job = started.get(other);
            return job != null && ties == tiesAtStart ? job.join() : matching.pair(keyframe, other);
        }

        void await() {
            started.values().forEach(RunContext.Job::join);
        }
    }
}

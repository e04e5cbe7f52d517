package dev.loupe.refinement;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import dev.loupe.refinement.RevisitVerifier.Pairing;
import dev.loupe.toolkit.LongLens;
import dev.loupe.toolkit.ViewDistance;
import dev.loupe.toolkit.loop.JoinRule;
import dev.loupe.toolkit.loop.LoopFusion;
import dev.loupe.toolkit.mapping.Covisibility;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;

/** Finds where a map saw a place twice and does not know it, and ties the two visits together. */
final class RevisitSearch {
    /** Keyframes that share this number of landmarks are tied already. */
    private static final int MIN_SHARED_LANDMARKS = 15;

    /** How far from its projection a landmark is sought. */
    private static final double SEARCH_RADIANS = 0.15;

    /** Keyframes within this number of tracked links belong to one visit. */
    private static final int MAX_LINKS_IN_VISIT = 10;

    private static final int MAX_VISITS = 2;

    /** After this number of tracked links, drift may be as large as the scene. */
    private static final int LONG_WAY_LINKS = 100;

    /** After a long way, this number of keyframes is tried. They are not neighbours, which would fail alike. */
    private static final int MAX_FAR_CANDIDATES = 3;

    private static final int MAX_LINKS_BETWEEN_NEIGHBOURS = 2;

    /** A smaller gap, as a {@link ViewDistance}, is left to the adjustment. */
    private static final double MIN_LOOP_GAP = 0.04;

    private static final int OUTWEIGHING_FACTOR = 3;

    /** A revisit lasts several keyframes, so the loop detector is not asked about each. */
    private static final int RECOGNITION_STRIDE = 2;

    private final RefinementContext context;
    private final MapStore store;
    private final RevisitVerifier verifier;

    private final TrackingTree tree;
    private Overlaps overlaps;

    /** Whether the last plain matching failed, so that the next is likely to need the rectified one too. */
    private boolean plainFailed;

    private RunContext.Job<List<LoopCandidate>> recognising = List::of;

    RevisitSearch(RefinementContext context) {
        this.context = context;

        store = context.store();
        verifier = new RevisitVerifier(context);

        tree = new TrackingTree(store);
        overlaps = new Overlaps(context);
    }

    void run() {
        context.forEach("finding revisits", store.keyframeCount(), this::search);
        recognising.join();
    }

    private void search(int keyframe) {
        List<LoopCandidate> recognised = List.of();
        if (keyframe % RECOGNITION_STRIDE == 0) {
            recognised = recognising.join();
            recognising = startRecognising(keyframe + RECOGNITION_STRIDE);
        }
        List<Integer> tied = tiedTo(keyframe);
        IntPredicate untied = untied(keyframe, tied);
        tied.addAll(tieByPose(keyframe, untied));
        if (tied.stream().noneMatch(other -> isFarBack(other, keyframe))) {
            // After a long way only the heading can be trusted.
            List<Integer> alike = overlaps.facingAlike(keyframe, other -> isFarBack(other, keyframe));
            tieAll(keyframe, spreadOut(alike, MAX_FAR_CANDIDATES, MAX_LINKS_BETWEEN_NEIGHBOURS), /* recentred= */ true);
        }
        tieByAppearance(keyframe, recognised, untied);
    }

    private List<Integer> tiedTo(int keyframe) {
        List<Integer> tied = new ArrayList<>();
        Covisibility.of(store, keyframe).forEach((other, shared) -> {
            if (shared >= MIN_SHARED_LANDMARKS) {
                tied.add(other);
            }
        });
        return tied;
    }

    /** The earlier keyframes of other visits that are not tied to this one, nor next to one that is. */
    private IntPredicate untied(int keyframe, List<Integer> tied) {
        BitSet near = tree.withNeighbours(tied);
        return other -> other < keyframe && !near.get(other) && !tree.areWithin(keyframe, other, MAX_LINKS_IN_VISIT);
    }

    private boolean isFarBack(int other, int keyframe) {
        return other < keyframe && !tree.areWithin(keyframe, other, LONG_WAY_LINKS);
    }

    /** Tries the visits that should be in view by the map's poses, and returns those that it has tied. */
    private List<Integer> tieByPose(int keyframe, IntPredicate untied) {
        List<Integer> inView = new ArrayList<>();
        for (Overlaps.Likeness likeness : List.of(Overlaps.Likeness.CLOSE, Overlaps.Likeness.LOOSE)) {
            for (Overlaps.Overlap overlap : overlaps.before(keyframe, likeness)) {
                if (untied.test(overlap.keyframe())) {
                    inView.add(overlap.keyframe());
                }
            }
        }
        return tieAll(keyframe, spreadOut(inView, MAX_VISITS, MAX_LINKS_IN_VISIT), /* recentred= */ false);
    }

    /**
     * Tries some keyframes by rectified matching, and returns those that it has tied. Unless they are to be recentred,
     * their positions can be trusted, and the cheaper plain matching comes first.
     */
    private List<Integer> tieAll(int keyframe, List<Integer> others, boolean recentred) {
        RectifiedMatching rectified = new RectifiedMatching(context, recentred);
        List<RunContext.Job<LoopCandidate>> ahead = new ArrayList<>();
        if (recentred || plainFailed) {
            others.forEach(
                    other -> ahead.add(context.run().start("refineMatching", rectified.prepare(keyframe, other))));
        }
        List<Integer> tied = new ArrayList<>();
        for (int n = 0; n < others.size(); n++) {
            int other = others.get(n);
            // A tie changes the map, so matching that started before it is done again.
            boolean matched = !ahead.isEmpty() && tied.isEmpty();
            if ((!recentred && tiePlainly(keyframe, other))
                    || tie(keyframe, matched ? ahead.get(n).join() : rectified.pair(keyframe, other), rectified)) {
                tied.add(other);
            }
        }
        ahead.forEach(RunContext.Job::join);
        return tied;
    }

    /** Drift may have carried the place out of view. */
    private void tieByAppearance(int keyframe, List<LoopCandidate> recognised, IntPredicate untied) {
        for (LoopCandidate place : recognised) {
            if (untied.test(place.keyframe())) {
                if (new JoinRule(store).couldAccept(keyframe, place.keyframe())
                        && !Covisibility.of(store, keyframe).containsKey(place.keyframe())) {
                    tie(keyframe, place, Pairing.UNMATCHED);
                }
                return;
            }
        }
    }

    /** The first few keyframes of which no two are within some tracked links of each other. */
    private List<Integer> spreadOut(List<Integer> keyframes, int maxCount, int links) {
        List<Integer> chosen = new ArrayList<>();
        for (int keyframe : keyframes) {
            if (chosen.size() < maxCount
                    && chosen.stream().noneMatch(taken -> tree.areWithin(taken, keyframe, links))) {
                chosen.add(keyframe);
            }
        }
        return chosen;
    }

    /** Asks the loop detector on another thread, which must not read the map. */
    private RunContext.Job<List<LoopCandidate>> startRecognising(int keyframe) {
        if (context.places().isEmpty() || keyframe >= store.keyframeCount()) {
            return List::of;
        }
        IntPredicate untied = untied(keyframe, tiedTo(keyframe));
        BitSet eligible = new BitSet();
        for (int other = 0; other < keyframe; other++) {
            eligible.set(other, store.mapOf(other) == store.mapOf(keyframe) && untied.test(other));
        }
        Keyframe asked = store.keyframe(keyframe);
        Frame frame = context.frameFor(asked);
        LoopDetector places = context.places().get();
        return context.run().start("refineMatching", () -> places.recognise(frame, asked.features(), eligible::get));
    }

    /** By the features near the landmarks' projections. */
    private boolean tiePlainly(int keyframe, int earlier) {
        Similarity keyframeFromWorld = store.worldFromKeyframe(keyframe).inverse();
        int[] mapped = Landmarks.featuresOf(store, earlier);
        double[] centres = new double[3 * mapped.length];
        for (int n = 0; n < mapped.length; n++) {
            Vec3 point = store.pointInWorld(store.landmarkAt(earlier, mapped[n]));
            keyframeFromWorld.apply(point).unit().store(centres, n);
        }
        Descriptors sought = store.keyframe(earlier).features().descriptors().select(mapped);
        Features later = store.keyframe(keyframe).features();
        double radius = SEARCH_RADIANS * LongLens.narrowing(context.camera(keyframe));
        Matches matches = context.matcher().match(sought, later, Gate.window(centres, radius));
        LoopCandidate candidate = new LoopCandidate(earlier, 0, matches.withQueries(n -> mapped[n]));
        plainFailed = !tie(keyframe, candidate, Pairing.UNMATCHED);
        return !plainFailed;
    }

    private boolean tie(int keyframe, LoopCandidate candidate, Pairing pairing) {
        Revisit revisit = verifier.verify(keyframe, candidate).orElse(null);
        if (revisit == null) {
            return false;
        }
        LoopFusion fusion = new LoopFusion(store, context.optimizer());
        if (gapOf(revisit) < MIN_LOOP_GAP) {
            fusion.tie(revisit);
        } else if (!context.history().hasRefused(revisit)
                && (outweighsOwnTies(revisit)
                        || verifier.confirm(revisit, pairing).isPresent())) {
            context.recording().closed(fusion.close(revisit));
            overlaps = new Overlaps(context);
        } else {
            return false;
        }

        return true;
    }

    /**
     * After a leap round an object, a keyframe has no neighbour with a like view to confirm its revisit. But then it
     * hangs on few landmarks, which a long lens lets swing by degrees.
     */
    private boolean outweighsOwnTies(Revisit revisit) {
        int strongestTie = Covisibility.of(store, revisit.keyframe()).values().stream()
                .reduce(context.options().minInliers(), Math::max);
        return LongLens.narrowing(context.camera(revisit.keyframe())) < 1
                && revisit.landmarks().length > OUTWEIGHING_FACTOR * strongestTie;
    }

    /** How far the map must deform. */
    private double gapOf(Revisit revisit) {
        Similarity believed =
                store.worldFromKeyframe(revisit.matched()).inverse().times(store.worldFromKeyframe(revisit.keyframe()));
        return ViewDistance.of(
                believed.rigid().inverse().times(revisit.matchedFromKeyframe().rigid()), revisit.sceneRange());
    }
}

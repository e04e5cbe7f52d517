package dev.loupe.refinement;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.toolkit.loop.JoinRule;
import dev.loupe.toolkit.mapping.KeyframeFeatures;
import dev.loupe.toolkit.mapping.KeyframeLinker;
import dev.loupe.toolkit.mapping.WideBaselineFeatures;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Proposes and matches keyframes of different maps by wide-baseline features, where the pipeline's own fail. */
final class WideBaselineSearch implements RevisitVerifier.Pairing {
    /** The keyframes on either side of a break that are tried against each other. */
    private static final int KEYFRAMES_AT_BREAK = 3;

    /** The features of one keyframe take a fifth of a second. */
    private static final int MAX_SEARCHED_KEYFRAMES = 150;

    private static final int TRIANGULATING_NEIGHBOURS = 2;

    private final RefinementContext context;
    private final MapStore store;
    private final WideBaselineFeatures wide;
    private final Map<Integer, Optional<Features>> extracted = new HashMap<>();
    private final Map<Integer, Optional<KeyframeFeatures>> attached = new HashMap<>();
    private final Set<Integer> triangulated = new HashSet<>();

    WideBaselineSearch(RefinementContext context) {
        this.context = context;
        store = context.store();
        RefinerOptions options = context.options();
        wide = new WideBaselineFeatures(
                options.wideDetector(), options.wideDescriptor(), options.wideMatcher(), context.descriptor(), store);
    }

    /** Offers the keyframes before and after each break, the nearest in time first. */
    void proposeAtBreaks(Consumer<Loop> taker) {
        int count = store.keyframeCount();
        context.forEach("joining maps at their ends", count, first -> {
            for (int gap = 1; first > 0 && gap < 2 * KEYFRAMES_AT_BREAK; gap++) {
                int end = Math.min(count, first + Math.min(gap, KEYFRAMES_AT_BREAK));
                for (int later = first; later < end; later++) {
                    if (later - gap >= Math.max(0, first - KEYFRAMES_AT_BREAK) && areApart(first - 1, first)) {
                        taker.accept(new Loop(later, later - gap));
                    }
                }
            }
        });
    }

    /** Offers the pairs that a loop detector of its own finds among a sample of the keyframes. */
    void proposeByAppearance(Consumer<Loop> taker) {
        int[] sample = sample();
        // A detector expects every keyframe, with ids that count from 0, so it gets the sample renumbered.
        List<Integer> shown = new ArrayList<>();
        context.forEach("joining maps across wide baselines", sample.length, n -> {
            Keyframe keyframe = store.keyframe(sample[n]);
            Optional<Features> features = features(keyframe.id());
            if (features.isEmpty()) {
                return;
            }
            Keyframe renumbered = new Keyframe(shown.size(), keyframe.frame(), keyframe.time(), features.get());
            shown.add(keyframe.id());
            IntPredicate inOtherMap = other -> areApart(shown.get(other), keyframe.id());
            Optional<Frame> picture = context.picture(keyframe.id());
            for (LoopCandidate place : context.options().wideLoopDetector().detect(renumbered, picture, inOtherMap)) {
                taker.accept(new Loop(keyframe.id(), shown.get(place.keyframe())));
            }
        });
    }

    /** Each map's share grows with the square root of its size, so that small maps are looked at too. */
    private int[] sample() {
        Map<Integer, List<Integer>> maps = new TreeMap<>();
        for (int id = 0; id < store.keyframeCount(); id++) {
            if (Landmarks.areSeenBy(store, id)) {
                maps.computeIfAbsent(store.mapOf(id), map -> new ArrayList<>()).add(id);
            }
        }
        double roots = maps.values().stream()
                .mapToDouble(members -> Math.sqrt(members.size()))
                .sum();
        BitSet sample = new BitSet();
        for (List<Integer> members : maps.values()) {
            int size = members.size();
            int count = Math.min(size, (int) Math.ceil(MAX_SEARCHED_KEYFRAMES * Math.sqrt(size) / roots));
            for (int n = 0; n < count; n++) {
                sample.set(members.get(n * size / count));
            }
        }
        return sample.stream().toArray();
    }

    private boolean areApart(int a, int b) {
        return store.mapOf(a) != store.mapOf(b);
    }

    /** Matching enlarges the map, so it is done only for a pair of two maps whose pictures agree on some motion. */
    Optional<LoopCandidate> match(Loop pair) {
        int keyframe = pair.keyframe();
        int other = pair.matchedKeyframe();
        if (!areApart(keyframe, other) || !new JoinRule(store).couldAccept(keyframe, other)) {
            return Optional.empty();
        }
        Features first = features(other).orElse(null);
        Features second = features(keyframe).orElse(null);
        if (first == null || second == null) {
            return Optional.empty();
        }
        Matches matches = wide.matcher().matchImages(first, second, Gate.none());
        int minInliers = context.options().minInliers();
        if (matches.size() < minInliers) {
            return Optional.empty();
        }
        PoseEstimate motion = context.options().wideSolver().solve(PoseProblem.ofBearings(matches, first, second));
        int required = Math.max(minInliers * 2 / 3, matches.size() / 4);
        return motion.withInliers(required).isPresent() ? Optional.of(pair(keyframe, other)) : Optional.empty();
    }

    @Override
    public LoopCandidate pair(int keyframe, int other) {
        KeyframeFeatures from = withLandmarks(other);
        KeyframeFeatures to = from == null ? null : withLandmarks(keyframe);
        if (from == null || to == null) {
            return UNMATCHED.pair(keyframe, other);
        }
        int[] partner =
                Matches.NONE.candidateOfQuery(from.first() + from.features().size());
        Matches matches = wide.matcher().matchImages(from.features(), to.features(), Gate.none());
        for (int m = 0; m < matches.size(); m++) {
            partner[from.first() + matches.query(m)] = to.first() + matches.candidate(m);
        }
        return new LoopCandidate(other, 0, Matches.of(partner));
    }

    /** A keyframe's wide-baseline features, triangulated with those of its nearest neighbours. */
    private @Nullable KeyframeFeatures withLandmarks(int keyframe) {
        KeyframeFeatures own = attach(keyframe).orElse(null);
        double range = Landmarks.centre(store, keyframe).norm();
        if (own != null && range > 0 && triangulated.add(keyframe)) {
            int[] nearest = store.neighbourhood(keyframe, 1 + TRIANGULATING_NEIGHBOURS);
            for (int n = 1; n < nearest.length; n++) {
                attach(nearest[n])
                        .ifPresent(other -> new KeyframeLinker(store).link(own, other, wide.matcher(), range));
            }
        }
        return own;
    }

    private Optional<KeyframeFeatures> attach(int keyframe) {
        Function<Features, Optional<KeyframeFeatures>> attaching =
                features -> wide.attach(keyframe, context.picture(keyframe).orElseThrow(), features);
        return attached.computeIfAbsent(keyframe, id -> features(id).flatMap(attaching));
    }

    /** With no lens correction; empty if the keyframe has no picture. */
    private Optional<Features> features(int keyframe) {
        return extracted.computeIfAbsent(
                keyframe, id -> context.picture(id).map(picture -> wide.extract(picture, context.camera(id))));
    }
}

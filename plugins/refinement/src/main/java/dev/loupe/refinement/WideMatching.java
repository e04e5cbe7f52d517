package dev.loupe.refinement;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.toolkit.loop.Drift;
import dev.loupe.toolkit.mapping.KeyframeFeatures;
import dev.loupe.toolkit.mapping.KeyframeLinker;
import dev.loupe.toolkit.mapping.WideBaselineFeatures;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Matches keyframes by wide-baseline features from their pictures, for where the pipeline's own features fail. */
final class WideMatching {
    private final Work work;
    private final MapStore store;
    private final WideBaselineFeatures wide;
    private final Map<Integer, Optional<Features>> extracted = new HashMap<>();
    private final Map<Integer, Optional<KeyframeFeatures>> attached = new HashMap<>();
    private final Set<Integer> triangulated = new HashSet<>();

    WideMatching(Work work, WideBaselineFeatures wide) {
        this.work = work;
        this.wide = wide;
        store = work.store();
    }

    /** Attaching features enlarges the map, so it is done only for a pair whose matches agree on some motion. */
    boolean haveMuchInCommon(int keyframe, int other) {
        return features(other)
                .flatMap(first -> features(keyframe).flatMap(second -> {
                    Matches matches = wide.matcher().matchImages(first, second, Gate.none());
                    return matches.size() < work.options().minInliers()
                            ? Optional.empty()
                            : work.options()
                                    .wideSolver()
                                    .solve(PoseProblem.ofBearings(matches, first, second))
                                    .withInliers(Math.max(work.options().minInliers() * 2 / 3, matches.size() / 4));
                }))
                .isPresent();
    }

    LoopCandidate pair(int keyframe, int other) {
        return new LoopCandidate(
                other,
                0,
                withLandmarks(other)
                        .flatMap(from -> withLandmarks(keyframe).map(to -> {
                            int[] partner = Matches.NONE.candidateOfQuery(
                                    from.first() + from.features().size());
                            Matches matches = wide.matcher().matchImages(from.features(), to.features(), Gate.none());
                            IntStream.range(0, matches.size())
                                    .forEach(m -> partner[from.first() + matches.query(m)] =
                                            to.first() + matches.candidate(m));
                            return Matches.of(partner);
                        }))
                        .orElse(Matches.NONE));
    }

    /** A keyframe's wide-baseline features, triangulated with those of its nearest neighbours. */
    private Optional<KeyframeFeatures> withLandmarks(int keyframe) {
        Optional<KeyframeFeatures> own = attach(keyframe);
        double range = Drift.middle(store, keyframe).norm();
        if (own.isPresent() && range > 0 && triangulated.add(keyframe)) {
            Arrays.stream(store.neighbourhood(keyframe, 3))
                    .skip(1)
                    .boxed()
                    .flatMap(other -> attach(other).stream())
                    .forEach(other -> new KeyframeLinker(store).link(own.get(), other, wide.matcher(), range));
        }
        return own;
    }

    private Optional<KeyframeFeatures> attach(int keyframe) {
        return attached.computeIfAbsent(
                keyframe,
                id -> features(id)
                        .flatMap(features ->
                                wide.attach(id, work.recording().picture(id).orElseThrow(), features)));
    }

    /** With no lens correction; empty if the keyframe has no picture. */
    Optional<Features> features(int keyframe) {
        return extracted.computeIfAbsent(
                keyframe, id -> work.recording().picture(id).map(picture -> wide.extract(picture, work.camera(id))));
    }
}

package dev.loupe.flow;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.RayError;
import dev.loupe.toolkit.Triangulation;
import dev.loupe.toolkit.mapping.KeyframeFeatures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The third rung: matches the frame to recent keyframes with no prediction, by features that bear scale and roll. */
record WideBaselineSearch(Parts parts, PoseEstimation estimation) {
    /** So many landmarks settle a pose. */
    private static final int ENOUGH_LANDMARKS = 40;

    /** Wrong matches agree on some motion too: a few of them, and a share. */
    private static final double CHANCE_SHARE = 0.1;

    /** Nothing is taken to be more than so many times nearer than the scene. */
    private static final double NEAREST = 7;

    /** So many known ranges give a baseline its length. */
    private static final int SCALE_LANDMARKS = 4;

    private static final Comparator<Estimate> MOST_SUPPORTED =
            Comparator.comparingLong(found -> -found.inliers().size() - found.mappedCount());

    /** The frame's matches to the reference keyframe, which is the last posed frame. */
    List<Observation> match(TrackingState state, FlowFrame frame) {
        MapStore store = parts.store();
        int reference = state.reference();
        Optional<KeyframeFeatures> set = state.recent.triangulated(reference, state.inverseRange);
        Features before = state.previous.wideFeatures().bent(store.lensBend());
        Features now = frame.wideFeatures().bent(store.lensBend());
        Matches matches = parts.options().wideMatcher().matchImages(before, now, Gate.none());
        Ranges ranges = new Ranges(store, reference);
        return IntStream.range(0, matches.size())
                .mapToObj(m -> {
                    int query = matches.query(m);
                    Track track = new Track(
                            set.map(known -> known.first() + query).orElse(MapView.NONE),
                            before.keypoints().x(query),
                            before.keypoints().y(query),
                            before.bearing(query));
                    track.origin = before.bearing(query);
                    track.sigma = before.sigma(query);
                    track.mapped = set.isPresent() && store.landmarkAt(reference, track.feature) != MapView.NONE;
                    if (track.mapped) {
                        ranges.inform(track, state.inverseRange);
                    }
                    return Observation.ofMatch(track, now, matches.candidate(m));
                })
                .toList();
    }

    /** The poses that the frame may have, best supported first, after a switch of lens if that explains its matches far better. */
    List<Estimate> hypothesesAtAnyZoom(TrackingState state, FlowFrame frame, Supplier<Pose> flowed) {
        List<Observation> matches = match(state, frame);
        List<Estimate> found = hypotheses(matches, state, frame, flowed);
        return parts.zoom()
                        .switchedIn(
                                matches,
                                found.isEmpty()
                                        ? state.predict(frame)
                                        : found.get(0).cameraFromKeyframe(),
                                state,
                                frame)
                ? hypotheses(match(state, frame), state, frame, flowed)
                : found;
    }

    /** One pose where landmarks settle it, and none if the best may be chance. Otherwise it has rivals, which only the flow can rule out. */
    private List<Estimate> hypotheses(
            List<Observation> toReference, TrackingState state, FlowFrame frame, Supplier<Pose> flowed) {
        List<Observation> matches = new ArrayList<>(toReference);
        Optional<Estimate> nearest = fromLandmarks(matches, state, frame);
        List<Estimate> found = new ArrayList<>(nearest.stream().toList());
        Optional<Pose> epipolar = Optional.empty();
        if (!isSettled(nearest)) {
            state.recent.keyframes().stream()
                    .skip(1)
                    .limit(2)
                    .forEach(earlier -> matches.addAll(landmarksOf(earlier, state, frame)));
            fromLandmarks(matches, state, frame).ifPresent(found::add);
            Optional<Estimate> unit = relativePose(toReference);
            unit.ifPresent(moved ->
                    found.add(complete(moved.cameraFromKeyframe().scaled(baseline(moved, state)), matches, state)));
            epipolar = unit.map(Estimate::cameraFromKeyframe);
        }
        found.removeIf(estimate -> !isBeyondChance(estimate.inliers().size(), matches.size()));
        found.sort(MOST_SUPPORTED);
        if (found.isEmpty() || isSettled(Optional.of(found.get(0)))) {
            return found.stream().limit(1).toList();
        }
        double expected = state.predict(frame).translation().norm();
        Stream.concat(Stream.of(flowed.get()), epipolar.map(unit -> unit.scaled(expected)).stream())
                .forEach(pose -> found.add(supportOf(pose, matches, state)));
        return found;
    }

    /** The matches that fit a pose as it is. Refined on them alone, it would lose its length to the few that have landmarks. */
    private Estimate supportOf(Pose pose, List<Observation> matches, TrackingState state) {
        List<Observation> ranged = ranged(pose, matches, state);
        PoseProblem problem = PoseEstimation.rays(ranged);
        RayError error = new RayError();
        double limit = Math.pow(2 * parts.options().maxError(), 2);
        return new Estimate(
                pose,
                IntStream.range(0, ranged.size())
                        .filter(i -> error.linearise(pose, problem, i) <= limit)
                        .mapToObj(ranged::get)
                        .toList(),
                List.of(),
                Estimate.Rung.WIDE_BASELINE);
    }

    private static boolean isSettled(Optional<Estimate> estimate) {
        return estimate.filter(found -> found.mappedCount() >= ENOUGH_LANDMARKS).isPresent();
    }

    private boolean isBeyondChance(int inliers, int matches) {
        return inliers >= parts.options().minInliers() + CHANCE_SHARE * matches;
    }

    /** The matches that fit one epipolar geometry, with a baseline of 1. */
    Optional<Estimate> relativePose(List<Observation> matches) {
        if (!isBeyondChance(matches.size(), matches.size())) {
            return Optional.empty();
        }
        return parts.options()
                .wideSolver()
                .solve(PoseEstimation.rays(matches))
                .withInliers(0)
                .filter(found -> isBeyondChance(found.inlierCount(), matches.size()))
                .map(found -> new Estimate(
                        found.cameraFromReference(),
                        found.inliers().stream().mapToObj(matches::get).toList(),
                        List.of(),
                        Estimate.Rung.WIDE_BASELINE));
    }

    /** The frame's matches to those landmarks of an earlier keyframe that the reference keyframe does not see. */
    private List<Observation> landmarksOf(int earlier, TrackingState state, FlowFrame frame) {
        MapStore store = parts.store();
        Features now = frame.wideFeatures().bent(store.lensBend());
        Similarity referenceFromWorld =
                store.worldFromKeyframe(state.reference()).inverse();
        return state.recent.triangulated(earlier, state.inverseRange).stream()
                .flatMap(set -> {
                    IntUnaryOperator landmark = i -> store.landmarkAt(earlier, set.first() + i);
                    int[] mapped = IntStream.range(0, set.features().size())
                            .filter(i -> landmark.applyAsInt(i) != MapView.NONE)
                            .toArray();
                    Matches matches = parts.options()
                            .wideMatcher()
                            .matchImages(set.features().select(mapped), now, Gate.none());
                    return IntStream.range(0, matches.size())
                            .mapToObj(m -> Observation.ofPoint(
                                    referenceFromWorld.apply(
                                            store.pointInWorld(landmark.applyAsInt(mapped[matches.query(m)]))),
                                    now,
                                    matches.candidate(m)));
                })
                .toList();
    }

    private Optional<Estimate> fromLandmarks(List<Observation> matches, TrackingState state, FlowFrame frame) {
        return estimation
                .solveAll(matches.stream().filter(seen -> seen.track().mapped).toList(), state.predict(frame))
                .withInliers(parts.options().minInliers() / 2)
                .map(found -> complete(found.cameraFromReference(), matches, state));
    }

    /** Refines a rough pose. */
    Estimate complete(Pose rough, List<Observation> matches, TrackingState state) {
        return estimation.refine(
                new Estimate(rough, List.of(), List.of(), Estimate.Rung.WIDE_BASELINE), ranged(rough, matches, state));
    }

    /** A match with no landmark starts at the range that a pose gives it, so it pulls on the epipolar geometry alone. */
    private static List<Observation> ranged(Pose rough, List<Observation> matches, TrackingState state) {
        return matches.stream()
                .map(seen -> {
                    if (seen.track().mapped) {
                        return seen;
                    }
                    Track track = new Track(
                            seen.track().feature,
                            seen.track().last.x(),
                            seen.track().last.y(),
                            seen.track().origin);
                    track.matched = true;
                    track.origin = seen.track().origin;
                    track.sigma = seen.track().sigma;
                    track.uncertainty = Ranges.UNKNOWN * state.inverseRange;
                    double measured = inverseRange(rough, seen);
                    track.inverseRange = measured < NEAREST * state.inverseRange ? measured : state.inverseRange;
                    track.likelyInverseRange = track.inverseRange;
                    return new Observation(track, seen.x(), seen.y(), seen.bearing());
                })
                .toList();
    }

    static double inverseRange(Pose cameraFromKeyframe, Observation seen) {
        return 1
                / Triangulation.twoView(cameraFromKeyframe.inverse(), seen.bearing(), seen.track().origin)
                        .norm();
    }

    /** The length that puts the matches at their landmarks' ranges, or failing that at those of the tracks beside them. */
    private static double baseline(Estimate unit, TrackingState state) {
        boolean known = unit.mappedCount() >= SCALE_LANDMARKS;
        List<Track> mapped = state.tracks.stream().filter(track -> track.mapped).toList();
        return Quantiles.median(unit.inliers().stream()
                .filter(seen -> seen.track().mapped || !known)
                .mapToDouble(seen -> {
                    Track track = seen.track();
                    double measured = inverseRange(unit.cameraFromKeyframe(), seen);
                    return Double.isFinite(measured)
                            ? measured
                                    / Math.max(
                                            1e-3 * state.inverseRange,
                                            track.mapped
                                                    ? track.inverseRange
                                                    : Ranges.ofNearest(
                                                            mapped, track.last.x(), track.last.y(), state.inverseRange))
                            : 0;
                })
                .toArray());
    }
}

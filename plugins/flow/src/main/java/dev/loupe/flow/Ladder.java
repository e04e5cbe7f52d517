package dev.loupe.flow;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.List;
import java.util.Optional;

/** Finds a frame's pose in the current map by the cheapest means that gives a firm one. */
final class Ladder {
    /** The flow is firm when this share of the tracks in view agree. */
    private static final double FIRM = 0.45;

    /** A smaller share will do when it is so many tracks, as in a car's turn. */
    private static final double FIRM_OF_MANY = 0.3;

    private static final int MANY = 110;

    /** So many landmarks, found by descriptor and by the flow from that pose, need no dearer search. */
    private static final int PLENTY = 150;

    /** With under this share it has failed: even after a cut, a twelfth agree by chance. */
    private static final double FAILED = 0.15;

    /** As a share of the scene's range. */
    private static final double LEAP = 0.3;

    /** One pose gets this much more support than another that is as good, by chance. */
    private static final double CLEARLY = 1.1;

    /** A landmark must be found at one place, but any other match only on a line. */
    private static final double LANDMARK_BONUS = 3;

    private final Parts parts;
    private final PoseEstimation estimation;
    private final FlowSearch flow;
    private final DescriptorSearch descriptors;
    private final WideBaselineSearch wide;
    private final KeyframeInserter inserter;

    Ladder(Parts parts, KeyframeInserter inserter) {
        this.parts = parts;
        this.inserter = inserter;
        estimation = new PoseEstimation(parts);
        flow = new FlowSearch(parts, estimation);
        descriptors = new DescriptorSearch(parts);
        wide = new WideBaselineSearch(parts, estimation);
    }

    Optional<Estimate> climb(TrackingState state, FlowFrame frame) {
        return state.hasDepth()
                ? withDepth(state, frame).filter(found -> followsTheMotion(found, state, frame))
                : withoutDepth(state, frame);
    }

    /**
     * A leap backwards may be a place that only looks the same, as in a street of like houses. It is left to the relocaliser, which
     * asks for more evidence.
     */
    private static boolean followsTheMotion(Estimate found, TrackingState state, FlowFrame frame) {
        Vec3 last = state.motion.last().keyframeFromCamera().translation();
        Vec3 expected = state.predict(frame).inverse().translation().minus(last).times(state.inverseRange);
        Vec3 step =
                found.cameraFromKeyframe().inverse().translation().minus(last).times(state.inverseRange);

        return !(step.dot(expected.unit()) < -Math.max(LEAP, 2 * expected.norm()));
    }

    private Optional<Estimate> withDepth(TrackingState state, FlowFrame frame) {
        Estimate flowed = flow.fromPrediction(state, frame);
        if (parts.zoom().changedIn(flowed, state, frame)) {
            flowed = flow.fromPrediction(state, frame);
        }
        if (isFirm(flowed, state)) {
            return Optional.of(flowed);
        }
        Optional<Estimate> matched = descriptors.match(state, frame).map(found -> flow.guidedBy(found, state, frame));

        if (matched.filter(found -> isFirm(found, state) || found.mappedCount() >= PLENTY)
                .isPresent()) {
            return matched;
        }
        boolean flowHolds =
                flowed.inliers().size() >= Math.max(parts.options().minInliers(), FAILED * state.tracks.size());
        inserter.keepLastFrame(state);
        Optional<Estimate> far = mostConfirmed(
                        wide.hypothesesAtAnyZoom(
                                state,
                                frame,
                                () -> flow.fromPrediction(state, frame).cameraFromKeyframe()),
                        state,
                        frame)
                .map(found -> guided(found, state, frame));

        // The reference keyframe may have changed, so the lower rungs are measured again.
        return far.or(() -> matched.flatMap(any -> descriptors.match(state, frame))
                        .map(found -> flow.guidedBy(found, state, frame)))
                .or(() -> Optional.of(state)
                        .filter(any -> flowHolds)
                        .map(any -> flow.fromPrediction(state, frame))
                        .filter(weak -> weak.inliers().size() >= parts.options().minInliers()));
    }

    /**
     * Matches between two views say nothing of the step's length, and repeating walls fit a wrong motion too. The flow finds the landmarks only under
     * the right pose. The first hypothesis stands unless another is clearly better.
     */
    private Optional<Estimate> mostConfirmed(List<Estimate> hypotheses, TrackingState state, FlowFrame frame) {
        if (hypotheses.size() < 2) {
            return hypotheses.stream().findFirst();
        }
        Estimate best = hypotheses.get(0);
        double most = CLEARLY * support(guided(best, state, frame));
        for (Estimate rival : hypotheses.subList(1, hypotheses.size())) {
            double support = support(guided(rival, state, frame));
            if (support > most) {
                best = rival;
                most = support;
            }
        }
        return Optional.of(best);
    }

    private static double support(Estimate estimate) {
        return estimate.inliers().size() + LANDMARK_BONUS * estimate.mappedCount();
    }

    /** A track with no range yet is sought at that of the nearest match. */
    private Estimate guided(Estimate matched, TrackingState state, FlowFrame frame) {
        List<Track> ranged = matched.inliers().stream()
                .map(Observation::track)
                .filter(track -> track.feature != MapView.NONE)
                .toList();
        ranged.forEach(track -> track.likelyInverseRange = track.inverseRange);
        state.tracks.stream()
                .filter(track -> !track.mapped)
                .forEach(track -> track.likelyInverseRange =
                        Ranges.ofNearest(ranged, track.last.x(), track.last.y(), track.likelyInverseRange));
        return flow.guidedBy(matched, state, frame);
    }

    private boolean isFirm(Estimate estimate, TrackingState state) {
        int followed = estimate.followed().size();
        return followed >= parts.options().minInliers()
                && followed
                        >= (followed >= MANY ? FIRM_OF_MANY : FIRM)
                                * Math.max(estimate.sought().size(), state.tracks.size() / 2.0);
    }

    /** The orientation alone. Parallax is no error here, so all that was found stays, for the initialiser. */
    private Optional<Estimate> withoutDepth(TrackingState state, FlowFrame frame) {
        Estimate followed = flow.follow(state, frame, state.predict(frame), true);
        Estimate turned = estimation.refine(followed, followed.inliers());
        Estimate flowed = turned.with(turned.cameraFromKeyframe(), followed.inliers());

        if (isFirm(turned, state)
                || (isFirm(followed, state)
                        && wide.relativePose(followed.inliers())
                                .filter(moved -> isFirm(followed.with(Pose.IDENTITY, moved.inliers()), state))
                                .isPresent())) {
            return Optional.of(flowed);
        }
        boolean flowHolds =
                turned.inliers().size() >= Math.max(parts.options().minInliers(), FAILED * state.tracks.size());
        if (flowHolds && isFirm(followed, state)) {
            return Optional.of(flowed);
        }
        inserter.keepLastFrame(state);
        return wide.relativePose(wide.match(state, frame))
                .map(moved -> {
                    Pose turn = estimation
                            .refine(moved.with(moved.cameraFromKeyframe().scaled(0), List.of()), moved.inliers())
                            .cameraFromKeyframe();
                    return moved.with(turn, moved.inliers());
                })
                .or(() -> Optional.of(state)
                        .filter(any -> flowHolds)
                        .map(any -> flow.follow(state, frame, state.predict(frame), true))
                        .map(again -> again.with(
                                estimation.refine(again, again.inliers()).cameraFromKeyframe(), again.inliers())));
    }
}

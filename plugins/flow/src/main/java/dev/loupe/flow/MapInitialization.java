package dev.loupe.flow;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.track.Initializer;
import dev.loupe.toolkit.tracking.MotionModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A map's beginning: orientations alone, from the first frame, until the initialiser finds a translation. */
record MapInitialization(Parts parts, Initializer initializer, PoseEstimation estimation) {
    private static final int MOST_WAITING = 300;
    private static final double WIDE_SHARE = 1.0 / 6;

    /** With only this share of the tracks left, there is no more waiting. */
    private static final double THINNING = 0.65;

    /**
     * The frame's pose with a baseline of 1, if it shows translation; the state then has depths.
     *
     * @param earlier receives the better poses of the frames that waited
     */
    Optional<Estimate> offer(TrackingState state, FlowFrame frame, Estimate turned, List<FramePose> earlier) {
        if (initializer.initialize(views(state, turned)) instanceof Initializer.Start start) {
            Estimate moved = turned.with(
                    start.laterFromFirst(),
                    start.inliers().stream().mapToObj(turned.inliers()::get).toList());
            giveDepths(state, moved);
            Keyframe origin = parts.store().keyframe(state.reference());
            FramePose first = new FramePose(
                    origin.frame(), origin.id(), Pose.IDENTITY, moved.inliers().size());
            List<FramePose> waited = poseWaiting(state, moved);
            earlier.add(first);
            earlier.addAll(waited);
            state.motion = MotionModel.atRest(waited.isEmpty() ? first : waited.get(0), state.motion.time());
            return Optional.of(moved);
        }
        state.waiting.put(frame.index(), turned.inliers());
        if (state.waiting.size() > MOST_WAITING) {
            state.waiting.pollFirstEntry();
        }
        return Optional.empty();
    }

    private Initializer.Views views(TrackingState state, Estimate turned) {
        List<Observation> seen = turned.inliers();
        List<List<Observation>> waiting = List.copyOf(state.waiting.values());
        Map<Track, Vec3> halfway = waiting.isEmpty()
                ? Map.of()
                : waiting.get(waiting.size() / 2).stream()
                        .collect(Collectors.toMap(Observation::track, Observation::bearing));
        FlowOptions options = parts.options();
        boolean matched = turned.rung() != Estimate.Rung.FLOW;
        return new Initializer.Views(
                PoseEstimation.rays(seen),
                halfway.isEmpty()
                        ? List.of()
                        : seen.stream()
                                .map(now -> halfway.getOrDefault(now.track(), Vec3.NONE))
                                .toList(),
                options.initialSolver(),
                Math.toRadians(options.initialParallax()),
                (int) (WIDE_SHARE * seen.size()),
                Math.max((matched ? 1 : 2) * options.minInliers(), seen.size() / 2),
                !waiting.isEmpty() && seen.size() >= THINNING * waiting.get(0).size());
    }

    private static void giveDepths(TrackingState state, Estimate moved) {
        Vec3 baseline = moved.cameraFromKeyframe().inverse().translation();
        for (Observation seen : moved.inliers()) {
            Track track = seen.track();
            track.inverseRange = WideBaselineSearch.inverseRange(moved.cameraFromKeyframe(), seen);
            track.uncertainty =
                    track.sigma / Math.max(0.05, baseline.cross(track.origin).norm());
        }
        state.inverseRange = Ranges.typical(moved.inliers().stream()
                .mapToDouble(seen -> seen.track().inverseRange)
                .toArray());
    }

    /** Newest first, from the tracks that got depths. */
    private List<FramePose> poseWaiting(TrackingState state, Estimate moved) {
        Set<Track> deep = moved.inliers().stream().map(Observation::track).collect(Collectors.toSet());
        List<FramePose> poses = new ArrayList<>();
        Estimate later = moved;
        for (Map.Entry<Integer, List<Observation>> frame :
                state.waiting.descendingMap().entrySet()) {
            Estimate found = estimation.refine(
                    later,
                    frame.getValue().stream()
                            .filter(seen -> deep.contains(seen.track()))
                            .toList());
            if (found.inliers().size() >= parts.options().minInliers()) {
                later = found;
                poses.add(found.poseOf(frame.getKey(), state.reference(), false));
            }
        }
        return poses;
    }
}

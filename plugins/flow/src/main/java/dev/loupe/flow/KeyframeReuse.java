package dev.loupe.flow;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.slam.FramePose;
import dev.loupe.toolkit.mapping.Covisibility;
import dev.loupe.toolkit.tracking.LocalMap;
import dev.loupe.toolkit.tracking.MotionModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tracks on from an old keyframe instead of adding one like it, so that the map grows with the place and not with the
 * time. A short revisit is mapped as usual: its keyframes close the loop and tie the two visits together.
 */
final class KeyframeReuse {
    /** Two views are alike within this share of the motion that makes a keyframe. */
    private static final double ALIKE = 0.9;

    /** How far from its projection a landmark is sought, in pixels. A larger drift is the loop closer's to mend. */
    private static final double RADIUS = 6;

    /** With fewer than this share of its landmarks found, a keyframe no longer shows the place as it is. */
    private static final double FOUND = 0.25;

    private static final int TRIES = 2;

    private record Candidate(int keyframe, Pose keyframeFromCamera, double distance) {}

    private final Parts parts;
    private final int firstKeyframe;

    /** Rises with each keyframe that repeats an old one, and falls with each that does not. */
    private int repeats;

    KeyframeReuse(Parts parts) {
        this.parts = parts;
        // A saved map may come from another camera.
        firstKeyframe = parts.store().keyframeCount();
    }

    /** For a frame that is due to be a keyframe. If an old one will do, the state moves on to that. */
    Optional<FramePose> instead(TrackingState state, FlowFrame frame, Estimate estimate) {
        int after = parts.options().reuseAfter();
        if (after == 0) {
            return Optional.empty();
        }
        List<Candidate> candidates = nearbyKeyframes(state, estimate);
        Optional<FramePose> pose = candidates.stream()
                .limit(repeats >= after ? TRIES : 0)
                .flatMap(candidate -> moveTo(candidate, state, frame, estimate).stream())
                .findFirst();
        int recent = parts.store().keyframeCount() - parts.options().localKeyframes();
        boolean repeated = pose.isPresent() || candidates.stream().anyMatch(candidate -> candidate.keyframe() < recent);
        repeats = Math.max(0, Math.min(2 * after, repeats + (repeated ? 1 : -1)));
        return pose;
    }

    /** Of the keyframes that share landmarks with the reference, the nearest first. */
    private List<Candidate> nearbyKeyframes(TrackingState state, Estimate estimate) {
        MapView map = parts.store();
        FlowOptions options = parts.options();
        Similarity worldFromReference = map.worldFromKeyframe(state.reference());
        Pose worldFromCamera =
                worldFromReference.times(estimate.cameraFromKeyframe().inverse());
        double baseline = options.keyframeBaseline() * worldFromReference.scale() / state.inverseRange;
        return Stream.concat(Stream.of(state.reference()), Covisibility.of(map, state.reference()).keySet().stream())
                .filter(keyframe -> keyframe >= firstKeyframe)
                .map(keyframe -> {
                    Similarity worldFromKeyframe = map.worldFromKeyframe(keyframe);
                    Pose offset = worldFromKeyframe.inverse().times(worldFromCamera);
                    return new Candidate(
                            keyframe,
                            offset,
                            Math.max(
                                    offset.translation().norm() * worldFromKeyframe.scale() / baseline,
                                    offset.rotation().angle() / Math.toRadians(options.keyframeTurn())));
                })
                .filter(candidate -> candidate.distance() < ALIKE)
                .sorted(Comparator.comparingDouble(Candidate::distance))
                .toList();
    }

    private Optional<FramePose> moveTo(Candidate candidate, TrackingState state, FlowFrame frame, Estimate tracked) {
        MapView map = parts.store();
        double unit = map.worldFromKeyframe(state.reference()).scale()
                / map.worldFromKeyframe(candidate.keyframe()).scale();
        LocalMap old = new LocalMap(map, map.window(candidate.keyframe(), 1, 0), parts.camera());
        List<Observation> seen = observations(candidate, old, state, frame, tracked);
        Ranges ranges = new Ranges(map, candidate.keyframe());
        seen.forEach(observation -> ranges.inform(observation.track(), state.inverseRange / unit));
        double fewest =
                Math.max(4 * parts.options().minInliers(), FOUND * old.window().landmarkCount());
        if (seen.size() < fewest) {
            return Optional.empty();
        }
        Estimate found = new PoseEstimation(parts)
                .refine(
                        new Estimate(
                                candidate.keyframeFromCamera().inverse(), seen, List.of(), Estimate.Rung.DESCRIPTORS),
                        seen);
        if (found.inliers().size() < fewest) {
            return Optional.empty();
        }
        PoseEstimation.adopt(found);
        FramePose pose = found.poseOf(frame.index(), candidate.keyframe(), false);
        MotionModel motion = state.motion.advance(
                tracked.cameraFromKeyframe().inverse(), pose, frame.frame().time());
        state.motion = new MotionModel(pose, motion.time(), motion.step().scaled(unit), motion.stepSeconds());
        state.tracks =
                found.inliers().stream().map(Observation::track).collect(Collectors.toCollection(ArrayList::new));
        state.tracksAtKeyframe = state.tracks.size();
        state.recent.clear();
        return Optional.of(pose);
    }

    /** The old keyframe's landmarks among the frame's corners, or else where the flow has them, each on a new track. */
    private List<Observation> observations(
            Candidate candidate, LocalMap old, TrackingState state, FlowFrame frame, Estimate tracked) {
        MapView map = parts.store();
        Map<Integer, Observation> placeOf = new HashMap<>();
        tracked.followed().forEach(seen -> placeOf.put(map.landmarkAt(state.reference(), seen.track().feature), seen));
        Features corners = frame.cornerFeatures();
        Matches matches = old.search(candidate.keyframeFromCamera().inverse(), corners, RADIUS, parts.matcher());
        for (int m = 0; m < matches.size(); m++) {
            placeOf.put(
                    old.window().landmark(matches.query(m)),
                    Observation.ofPoint(old.window().point(matches.query(m)), corners, matches.candidate(m)));
        }
        placeOf.remove(MapView.NONE);
        List<Observation> observations = new ArrayList<>();
        for (int feature = 0;
                feature < map.keyframe(candidate.keyframe()).features().size();
                feature++) {
            Observation place = placeOf.get(map.landmarkAt(candidate.keyframe(), feature));
            if (place != null) {
                Track track = new Track(feature, place.x(), place.y(), place.bearing());
                track.mapped = true;
                observations.add(track.last);
            }
        }
        return observations;
    }
}

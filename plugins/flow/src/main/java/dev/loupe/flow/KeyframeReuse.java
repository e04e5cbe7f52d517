package dev.loupe.flow;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.slam.FramePose;
import dev.loupe.toolkit.mapping.Covisibility;
import dev.loupe.toolkit.tracking.LocalMap;
import dev.loupe.toolkit.tracking.MotionModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Finds an old keyframe to track on from, instead of adding one like it, so that the map grows with the place and not
 * with the time. A short revisit is mapped as usual: its keyframes close the loop and tie the two visits together.
 */
final class KeyframeReuse {
    /** Two views are alike within this share of the motion that makes a keyframe. */
    private static final double MAX_VIEW_DISTANCE = 0.9;

    /** How far from its projection a landmark is sought. A larger drift is the loop closer's to mend. */
    private static final double SEARCH_RADIUS_PIXELS = 6;

    /** With a smaller share of its landmarks found, a keyframe no longer shows the place as it is. */
    private static final double MIN_LANDMARK_RATIO = 0.25;

    /** The inliers that an old keyframe must give, as a multiple of the option {@code minInliers}. */
    private static final int INLIER_FACTOR = 4;

    private static final int MAX_TRIED_KEYFRAMES = 2;

    private record Candidate(int keyframe, Pose keyframeFromCamera, double viewDistance) {}

    private final TrackerContext context;
    private final MapView map;

    /** Older keyframes are a saved map's, which may come from another camera. */
    private final int firstOwnKeyframe;

    /** Rises with each keyframe that repeats an old one, and falls with each that does not. */
    private int repeats;

    KeyframeReuse(TrackerContext context) {
        this.context = context;
        map = context.map();
        firstOwnKeyframe = map.keyframeCount();
    }

    /** Counts a frame that is due to be a keyframe, and returns it posed on an old keyframe if one will do. */
    Optional<LastFrame> offer(LastFrame last, FlowFrame frame, Estimate tracked) {
        int reuseAfter = context.options().reuseAfter();
        if (reuseAfter == 0) {
            return Optional.empty();
        }
        List<Candidate> candidates = alikeKeyframes(last, tracked);
        int tries = repeats >= reuseAfter ? Math.min(MAX_TRIED_KEYFRAMES, candidates.size()) : 0;
        Optional<LastFrame> reused = Optional.empty();
        for (int n = 0; n < tries && reused.isEmpty(); n++) {
            reused = poseOn(candidates.get(n), last, frame, tracked);
        }
        int firstRecent = map.keyframeCount() - context.options().localKeyframes();
        boolean repeated = reused.isPresent() || candidates.stream().anyMatch(old -> old.keyframe() < firstRecent);
        repeats = Math.max(0, Math.min(2 * reuseAfter, repeats + (repeated ? 1 : -1)));
        return reused;
    }

    /** Of the reference keyframe and those that share landmarks with it, the most alike first. */
    private List<Candidate> alikeKeyframes(LastFrame last, Estimate tracked) {
        FlowOptions options = context.options();
        Similarity worldFromReference = map.worldFromKeyframe(last.reference());
        Pose worldFromCamera =
                worldFromReference.times(tracked.cameraFromKeyframe().inverse());
        double baseline = options.keyframeBaseline() * worldFromReference.scale() / last.sceneInverseRange();
        List<Integer> covisible = new ArrayList<>(List.of(last.reference()));
        covisible.addAll(Covisibility.of(map, last.reference()).keySet());
        List<Candidate> candidates = new ArrayList<>();
        for (int keyframe : covisible) {
            Similarity worldFromKeyframe = map.worldFromKeyframe(keyframe);
            Pose offset = worldFromKeyframe.inverse().times(worldFromCamera);
            double distance = Math.max(
                    offset.translation().norm() * worldFromKeyframe.scale() / baseline,
                    offset.rotation().angle() / Math.toRadians(options.keyframeTurn()));
            if (keyframe >= firstOwnKeyframe && distance < MAX_VIEW_DISTANCE) {
                candidates.add(new Candidate(keyframe, offset, distance));
            }
        }
        candidates.sort(Comparator.comparingDouble(Candidate::viewDistance));
        return candidates;
    }

    private Optional<LastFrame> poseOn(Candidate old, LastFrame last, FlowFrame frame, Estimate tracked) {
        Window window = map.window(old.keyframe(), 1, 0);
        TrackTable tracks = findLandmarks(old, window, last, frame, tracked.inliers());
        double minInliers = Math.max(INLIER_FACTOR * context.minInliers(), MIN_LANDMARK_RATIO * window.landmarkCount());
        if (tracks.size() < minInliers) {
            return Optional.empty();
        }
        double unit = map.worldFromKeyframe(last.reference()).scale()
                / map.worldFromKeyframe(old.keyframe()).scale();
        LandmarkRanges ranges = new LandmarkRanges(map, old.keyframe());
        for (int row = 0; row < tracks.size(); row++) {
            ranges.fill(tracks, row, last.sceneInverseRange() / unit);
        }
        Estimate found = context.estimator().refine(old.keyframeFromCamera().inverse(), tracks);
        if (found.inlierCount() < minInliers) {
            return Optional.empty();
        }
        FramePose pose = found.poseOf(frame.index(), old.keyframe(), false);
        MotionModel motion = last.advancedTo(frame, tracked).motion().rebased(pose, unit);
        return Optional.of(new LastFrame(frame, motion, found.inliers(), last.sceneInverseRange()));
    }

    /** A new track for each of the old keyframe's landmarks that is among the frame's corners, or else its tracks. */
    private TrackTable findLandmarks(
            Candidate old, Window window, LastFrame last, FlowFrame frame, TrackTable tracked) {
        Features corners = frame.cornerFeatures();
        Matches matches = new LocalMap(map, window, context.camera())
                .search(old.keyframeFromCamera().inverse(), corners, SEARCH_RADIUS_PIXELS, context.matcher());
        TrackTable seen = new TrackTable(tracked.size() + matches.size());
        IntIntHashMap rowOfLandmark = new IntIntHashMap();
        for (int row = 0; row < tracked.size(); row++) {
            if (!tracked.matched[row]) {
                rowOfLandmark.put(map.landmarkAt(last.reference(), tracked.feature[row]), seen.add(tracked, row));
            }
        }
        for (int m = 0; m < matches.size(); m++) {
            rowOfLandmark.put(
                    window.landmark(matches.query(m)), seen.addMatch(MapView.NONE, corners, matches.candidate(m)));
        }
        rowOfLandmark.remove(MapView.NONE);
        TrackTable tracks = new TrackTable(rowOfLandmark.size());
        for (int feature = 0; feature < map.keyframe(old.keyframe()).features().size(); feature++) {
            int row = rowOfLandmark.getOrDefault(map.landmarkAt(old.keyframe(), feature), -1);
            if (row >= 0) {
                tracks.mapped[tracks.addTrack(feature, seen.x[row], seen.y[row], seen.bearing(row))] = true;
            }
        }
        return tracks;
    }
}

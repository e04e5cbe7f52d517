package dev.loupe.flow;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Mapper;
import dev.loupe.api.track.KeyframePolicy;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.toolkit.mapping.KeyframeLinker;
import dev.loupe.toolkit.tracking.KeyframeSchedule;
import dev.loupe.toolkit.tracking.MotionModel;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns a posed frame into a keyframe: its tracks become landmarks, and new corners become tracks. Every change that
 * the tracker makes to the map starts here.
 */
final class KeyframeInserter {
    /** A corner this near to a track is that track. */
    private static final double SAME_CORNER_PIXELS = 3;

    /** Where a point with no parallax at all is put, in scene ranges. */
    private static final double MAX_RANGE_IN_SCENE_RANGES = 1e3;

    /** With fewer tracks than this multiple of the option {@code minInliers}, a frame must be a keyframe. */
    private static final int MIN_TRACKS_FACTOR = 2;

    private final TrackerContext context;
    private final MapStore store;
    private final @Nullable Mapper mapper;
    private final KeyframeSchedule schedule;
    private final KeyframeReuse reuse;
    private final RecentKeyframes recent;
    private final SceneChange scene;

    KeyframeInserter(TrackerContext context, MapStore store, KeyframePolicy policy, @Nullable Mapper mapper) {
        this.context = context;
        this.store = store;
        this.mapper = mapper;
        FlowOptions options = context.options();
        double turn = Math.toRadians(options.keyframeTurn());
        schedule = new KeyframeSchedule(
                policy, new KeyframePolicy.Limits(options.keyframeBaseline(), turn, options.keyframeShare(), 0));
        reuse = new KeyframeReuse(context);
        recent = new RecentKeyframes(context, store);
        scene = new SceneChange(context);
    }

    RecentKeyframes recent() {
        return recent;
    }

    SceneChange scene() {
        return scene;
    }

    /** Takes their landmarks from the keyframes after one, so that no loop or join can rest on them. */
    void unmapAfter(int keyframe) {
        if (mapper != null) {
            mapper.settle();
        }
        for (int later = store.keyframeCount() - 1; later > keyframe; later--) {
            new KeyframeLinker(store).unlink(later);
        }
    }

    /** Whether tracking cannot go on from a frame without new tracks. */
    boolean isForced(Estimate estimate) {
        return estimate.wideBaseline() || estimate.inliers().trackCount() < MIN_TRACKS_FACTOR * context.minInliers();
    }

    /** Whether a frame should be a keyframe. The keyframe policy counts the frames that it is asked about. */
    boolean isDue(LastFrame last, Estimate estimate) {
        if (isForced(estimate)) {
            because(
                    estimate.wideBaseline()
                            ? "only wide-baseline matching found the frame"
                            : "too few tracks are left");
            return true;
        }
        return schedule.wants(
                estimate.cameraFromKeyframe(), estimate.inliers().trackCount(), 1 / last.sceneInverseRange());
    }

    /** Tells the trace why a keyframe is added. */
    void because(String reason) {
        context.run().trace().note("keyframe", reason);
    }

    LastFrame startMap(FlowFrame frame) {
        because("a map begins");
        int keyframe = store.startMap(frame.asTaken(), frame.cornerFeatures());
        return restartAt(frame, keyframe, frame.corners().size(), 0);
    }

    LastFrame insertRelocalized(FlowFrame frame, Relocalizer.Location location) {
        because("the frame was relocalised");
        FramePose found = location.pose();
        int keyframe = store.addKeyframe(
                frame.asTaken(), frame.cornerFeatures(), found.keyframe(), found.keyframeFromCamera());
        for (int i = 0; i < location.landmarks().length; i++) {
            store.observe(location.landmarks()[i], keyframe, location.features()[i]);
        }
        LandmarkRanges ranges = new LandmarkRanges(store, keyframe);
        double sceneInverseRange = LandmarkRanges.typical(Arrays.stream(location.features())
                .filter(ranges::hasLandmark)
                .mapToDouble(ranges::inverseRange)
                .toArray());
        return restartAt(frame, keyframe, found.inliers(), sceneInverseRange);
    }

    /** Begins at a keyframe that no track leads to. */
    private LastFrame restartAt(FlowFrame frame, int keyframe, int inliers, double sceneInverseRange) {
        recent.clear();
        scene.clear();
        FramePose pose = new FramePose(frame.index(), keyframe, Pose.IDENTITY, inliers, !(sceneInverseRange > 0));
        MotionModel motion = MotionModel.atRest(pose, frame.time());
        return replenish(new LastFrame(frame, motion, new TrackTable(0), sceneInverseRange), frame.pixels(), false);
    }

    /**
     * Makes the last frame a keyframe, unless it is one, with adjusted landmarks and wide-baseline features. It is the
     * nearest view from which to find a frame that the flow has lost.
     */
    LastFrame promote(LastFrame last) {
        LastFrame promoted = last;
        if (store.keyframe(last.reference()).frame() != last.frame().index()) {
            because("the frame before became one, for wide-baseline matching");
            promoted = replenish(add(last), last.frame().pixels(), false);
        }
        if (mapper != null) {
            mapper.settle();
        }
        promoted = promoted.updatedFrom(store);
        recent.triangulate(promoted.reference(), promoted.sceneInverseRange());
        return promoted;
    }

    /** Goes on from an old keyframe with the same view if there is one, and otherwise inserts the frame. */
    LastFrame reuseOrInsert(LastFrame last, FlowFrame frame, Estimate estimate) {
        Optional<LastFrame> onOldKeyframe = reuse.offer(last, frame, estimate);
        if (onOldKeyframe.isEmpty()) {
            return insert(last, frame, estimate);
        }
        recent.clear();
        schedule.restart();
        return onOldKeyframe.get();
    }

    LastFrame insert(LastFrame last, FlowFrame frame, Estimate flowed) {
        frame.detectAhead();
        PixelArray pixels = frame.pixels();
        Estimate estimate = last.hasDepth() ? new PatchAlignment(context, last, frame, pixels).refine(flowed) : flowed;
        return replenish(add(last.advancedTo(frame, estimate)), pixels, flowed.wideBaseline());
    }

    /** Adds a posed frame to the store, with its tracks as its first features, and makes it the reference. */
    private LastFrame add(LastFrame last) {
        int reference = last.reference();
        FlowFrame frame = last.frame();
        Pose keyframeFromCamera = last.keyframeFromCamera();
        TrackTable seen = last.tracks();
        // Features leaves out pixels at the very edge of a lens, which would upset the numbering.
        TrackTable tracks =
                seen.select(row -> context.camera().pixelAngle((float) seen.x[row], (float) seen.y[row]) > 0);
        int keyframe =
                store.addKeyframe(frame.asTaken(), describe(reference, frame, tracks), reference, keyframeFromCamera);
        Pose cameraFromKeyframe = keyframeFromCamera.inverse();
        double minInverseRange = last.sceneInverseRange() / MAX_RANGE_IN_SCENE_RANGES;
        for (int row = 0; row < tracks.size(); row++) {
            int landmark = store.landmarkAt(reference, tracks.feature[row]);
            if (landmark == MapView.NONE && last.hasDepth()) {
                double range = 1 / Math.max(tracks.filteredInverseRange[row], minInverseRange);
                landmark = store.addLandmark(
                        reference, tracks.feature[row], tracks.ray(row).times(range));
            }
            tracks.feature[row] = row;
            tracks.mapped[row] = landmark != MapView.NONE && store.observe(landmark, keyframe, row);
            tracks.filteredInverseRange[row] = tracks.inverseRangeFrom(row, cameraFromKeyframe);
        }
        FramePose pose = new FramePose(
                frame.index(), keyframe, Pose.IDENTITY, last.pose().inliers(), !last.hasDepth());
        return new LastFrame(frame, last.motion().rebased(pose, 1), tracks, last.sceneInverseRange());
    }

    /** First the tracks, in their order, then the other corners. A track has the size and direction of its corner. */
    private Features describe(int reference, FlowFrame frame, TrackTable tracks) {
        Keypoints corners = frame.corners();
        PointGrid detected = new PointGrid(frame.width(), frame.height(), SAME_CORNER_PIXELS, corners.size());
        for (int i = 0; i < corners.size(); i++) {
            detected.add(corners.x(i), corners.y(i));
        }
        Keypoints.Builder all = Keypoints.builder();
        PointGrid tracked = new PointGrid(frame.width(), frame.height(), SAME_CORNER_PIXELS, tracks.size());
        Keypoints before = store.keyframe(reference).features().keypoints();
        for (int row = 0; row < tracks.size(); row++) {
            int corner = detected.near(tracks.x[row], tracks.y[row]);
            Keypoints source = corner < 0 ? before : corners;
            int i = corner < 0 ? tracks.feature[row] : corner;
            all.addBlob(tracks.x[row], tracks.y[row], 1, 0, source.diameter(i), source.angle(i));
            tracked.add(tracks.x[row], tracks.y[row]);
        }
        for (int i = 0; i < corners.size(); i++) {
            float x = corners.x(i);
            float y = corners.y(i);
            if (tracked.isFree(x, y)) {
                all.addBlob(x, y, corners.scale(i), corners.response(i), corners.diameter(i), corners.angle(i));
            }
        }
        return frame.describe(all.build()).bent(store.lensBend());
    }

    /** Finds more of the map's landmarks in a frame that has just become a keyframe, and starts new tracks there. */
    private LastFrame replenish(LastFrame added, PixelArray pixels, boolean wideBaseline) {
        recent.add(added.reference(), added.frame());
        scene.add(added);
        if (added.hasDepth()) {
            new LandmarkFusion(context, store).fuse(added.reference(), added.sceneInverseRange());
            if (wideBaseline) {
                recent.triangulate(added.reference(), added.sceneInverseRange());
            }
        }
        schedule.restart();
        return added.withTracks(new TrackSeeder(store, context.options().tracks()).seed(added, pixels));
    }
}

package dev.loupe.toolkit.tracking;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.track.Initializer;
import java.util.ArrayList;
import java.util.List;

/** Takes the views that have no pose, starts a map from two of them, and then poses the rest. */
public final class MapInitializer {
    private static final int BACKLOG_KEYFRAMES = 2;

    /**
     * What a new map takes.
     *
     * @param radius how many radians a feature may move in a frame; pi or more is anywhere
     * @param landmarks so many must have the {@code parallax}, in radians
     */
    public record Settings(Matcher matcher, double radius, PoseSolver solver, int landmarks, double parallax) {}

    private final MapStore store;
    private final CameraModel camera;
    private final MapPoseEstimator estimator;
    private final TwoViewMap twoViews;
    private final Backlog backlog = new Backlog();

    public MapInitializer(
            Settings settings,
            Initializer initializer,
            MapPoseEstimator estimator,
            MapStore store,
            CameraModel camera) {
        this.store = store;
        this.camera = camera;
        this.estimator = estimator;
        twoViews = new TwoViewMap(settings, initializer);
    }

    /** Nothing; or, if a map was allowed and could start, the poses in it, with this view's last. It is a keyframe. */
    public List<FramePose> offer(FrameFeatures view, boolean mayStart) {
        TwoViewMap.Start start = twoViews.offer(view, mayStart, store).orElse(null);
        if (start == null) {
            backlog.add(view);
            return List.of();
        }
        int firstFrame = store.keyframe(start.first()).frame();
        List<FramePose> poses = new ArrayList<>(backlog.pose(
                new LocalMap(store, store.window(start.second(), BACKLOG_KEYFRAMES, 0), camera), estimator));
        poses.removeIf(pose -> pose.frame() == firstFrame);
        poses.add(new FramePose(firstFrame, start.first(), Pose.IDENTITY, start.landmarks()));
        poses.add(new FramePose(view.index(), start.second(), Pose.IDENTITY, start.landmarks()));
        return poses;
    }

    /** Forgets the views so far, for when the old map is found again. */
    public void reset() {
        twoViews.reset();
        backlog.clear();
    }

    public String whyNoMap() {
        return twoViews.whyNoMap();
    }
}

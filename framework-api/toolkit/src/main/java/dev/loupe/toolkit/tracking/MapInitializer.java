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
     * @param landmarks the least number of landmarks that have the parallax
     * @param parallax in radians
     */
    public record Settings(Matcher matcher, double radius, PoseSolver solver, int landmarks, double parallax) {}

    private final MapStore store;
    private final CameraModel camera;
    private final MapPoseEstimator estimator;
    private final TwoViewMap twoViews;
    private final Backlog backlog = new Backlog();

    /** The estimator poses the views between and before the two. */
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

    /**
     * Takes the next view. If {@code mayStart} and the views suffice, it starts a map with this view as a keyframe.
     *
     * @return the poses in the new map, this view's last; or none
     */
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

    /** A sentence for the user on why no map has started. */
    public String whyNoMap() {
        return twoViews.whyNoMap();
    }
}

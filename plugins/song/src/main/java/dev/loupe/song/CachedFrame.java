package dev.loupe.song;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;
import dev.loupe.toolkit.tracking.FrameFeatures;
import java.util.Arrays;

/** A recent frame with its pose and the stable points that it sees. Those of a keyframe are in the store. */
final class CachedFrame {
    private final FrameFeatures view;
    private final MapStore store;
    private final int[] landmarks;
    private FramePose pose;
    private boolean keyframe;

    /** A frame that is posed relative to a keyframe, or is that keyframe. */
    CachedFrame(FrameFeatures view, FramePose pose, MapStore store) {
        this.view = view;
        this.pose = pose;
        this.store = store;
        keyframe = store.keyframe(pose.keyframe()).frame() == view.index();
        landmarks = new int[view.features().size()];
        Arrays.fill(landmarks, MapView.NONE);
    }

    Features features() {
        return view.features();
    }

    double time() {
        return view.frame().time();
    }

    FramePose pose() {
        return pose;
    }

    boolean isKeyframe() {
        return keyframe;
    }

    /** Its pose in the frame and unit of any keyframe of its map. */
    Pose poseIn(int other) {
        return pose.poseIn(store, other);
    }

    void moveTo(Pose keyframeFromCamera) {
        pose = pose.withKeyframeFromCamera(keyframeFromCamera);
    }

    int landmarkAt(int feature) {
        if (keyframe) {
            return store.landmarkAt(pose.keyframe(), feature);
        }
        return store.hasLandmark(landmarks[feature]) ? landmarks[feature] : MapView.NONE;
    }

    /** Does nothing if the feature is taken or the landmark has gone. */
    void observe(int landmark, int feature) {
        if (landmarkAt(feature) != MapView.NONE || !store.hasLandmark(landmark)) {
            return;
        }
        if (keyframe) {
            store.observe(landmark, pose.keyframe(), feature);
        } else {
            landmarks[feature] = landmark;
        }
    }

    /** Observes the landmarks of a window that matches name as their queries. */
    void observe(Window window, Matches matches) {
        for (int m = 0; m < matches.size(); m++) {
            observe(window.landmark(matches.query(m)), matches.candidate(m));
        }
    }

    /** For a frame that is no keyframe. */
    void forget(int feature) {
        landmarks[feature] = MapView.NONE;
    }

    /** Adds this frame to the store, unless it is there already, and returns its keyframe's id. */
    int promote() {
        if (!keyframe) {
            int id = store.addKeyframe(view.frame(), features(), pose.keyframe(), pose.keyframeFromCamera());
            pose = new FramePose(pose.frame(), id, Pose.IDENTITY, pose.inliers());
            keyframe = true;
            for (int feature = 0; feature < landmarks.length; feature++) {
                observe(landmarks[feature], feature);
            }
        }
        return pose.keyframe();
    }
}

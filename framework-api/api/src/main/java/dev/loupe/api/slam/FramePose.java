package dev.loupe.api.slam;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;

/**
 * A frame's measured pose, in a reference keyframe's frame and unit, so that later corrections move it too.
 *
 * @param frame the frame's index in the input
 * @param inliers how many correspondences support it
 * @param rotationOnly whether the orientation was measured and the position merely held
 * @param observations what the pose was measured from, if the tracker keeps that
 * @param zoom the frame's focal length over the camera's, if the tracker has measured a change; otherwise 1
 */
public record FramePose(
        int frame,
        int keyframe,
        Pose keyframeFromCamera,
        int inliers,
        boolean rotationOnly,
        Observations observations,
        double zoom) {
    public FramePose(
            int frame,
            int keyframe,
            Pose keyframeFromCamera,
            int inliers,
            boolean rotationOnly,
            Observations observations) {
        this(frame, keyframe, keyframeFromCamera, inliers, rotationOnly, observations, 1);
    }

    public FramePose(int frame, int keyframe, Pose keyframeFromCamera, int inliers, boolean rotationOnly) {
        this(frame, keyframe, keyframeFromCamera, inliers, rotationOnly, Observations.NONE);
    }

    public FramePose(int frame, int keyframe, Pose keyframeFromCamera, int inliers) {
        this(frame, keyframe, keyframeFromCamera, inliers, false);
    }

    public FramePose withZoom(double factor) {
        return new FramePose(frame, keyframe, keyframeFromCamera, inliers, rotationOnly, observations, factor);
    }

    /** The pose in its map's world frame, as the map stands now. */
    public Pose worldFromCamera(MapView map) {
        return map.worldFromKeyframe(keyframe).times(keyframeFromCamera);
    }

    /** The pose in the frame and unit of any keyframe of its map. */
    public Pose poseIn(MapView map, int other) {
        return other == keyframe
                ? keyframeFromCamera
                : map.worldFromKeyframe(other).inverse().times(worldFromCamera(map));
    }

    public FramePose withFrame(int value) {
        return new FramePose(value, keyframe, keyframeFromCamera, inliers, rotationOnly, observations, zoom);
    }

    public FramePose withKeyframeFromCamera(Pose value) {
        return new FramePose(frame, keyframe, value, inliers, rotationOnly, observations, zoom);
    }

    public FramePose withInliers(int value) {
        return new FramePose(frame, keyframe, keyframeFromCamera, value, rotationOnly, observations, zoom);
    }

    public FramePose withRotationOnly(boolean value) {
        return new FramePose(frame, keyframe, keyframeFromCamera, inliers, value, observations, zoom);
    }

    public FramePose withObservations(Observations value) {
        return new FramePose(frame, keyframe, keyframeFromCamera, inliers, rotationOnly, value, zoom);
    }
}

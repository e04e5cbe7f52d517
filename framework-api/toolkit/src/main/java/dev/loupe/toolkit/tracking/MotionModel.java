package dev.loupe.toolkit.tracking;

import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;

/** Constant velocity, in the frame and unit of the last pose's keyframe. */
public record MotionModel(FramePose last, double time, Pose step, double stepSeconds) {
    /** Beyond so many steps a prediction is worse than none. */
    private static final double FARTHEST = 12;

    public static MotionModel atRest(FramePose pose, double time) {
        return new MotionModel(pose, time, Pose.IDENTITY, 1);
    }

    /** The camera's pose in the last pose's keyframe at a later time. */
    public Pose predict(double now) {
        double steps = stepSeconds > 0 && now > time ? Math.min(FARTHEST, (now - time) / stepSeconds) : 1;
        return last.keyframeFromCamera().times(Pose.IDENTITY.towards(step, steps));
    }

    /** After a frame that was measured at {@code keyframeFromCamera}, and whose pose is now {@code pose}. */
    public MotionModel advance(Pose keyframeFromCamera, FramePose pose, double now) {
        return new MotionModel(pose, now, last.keyframeFromCamera().inverse().times(keyframeFromCamera), now - time);
    }
}

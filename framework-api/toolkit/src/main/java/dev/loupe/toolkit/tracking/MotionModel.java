package dev.loupe.toolkit.tracking;

import dev.loupe.api.math.Pose;
import dev.loupe.api.slam.FramePose;

/**
 * Constant velocity, in the frame and unit of the last pose's keyframe.
 *
 * @param time of the last pose, in seconds
 * @param step the last camera's pose in the camera before it
 * @param stepSeconds how long that step took
 */
public record MotionModel(FramePose last, double time, Pose step, double stepSeconds) {
    /** A prediction goes no further than this, since a longer one is worse than none. */
    private static final double MAX_STEPS = 12;

    /** A camera whose motion is not known yet. */
    public static MotionModel atRest(FramePose pose, double time) {
        return new MotionModel(pose, time, Pose.IDENTITY, 1);
    }

    /** The camera's pose in the last pose's keyframe at a later time. */
    public Pose predict(double now) {
        double steps = stepSeconds > 0 && now > time ? Math.min(MAX_STEPS, (now - time) / stepSeconds) : 1;
        return last.keyframeFromCamera().times(Pose.IDENTITY.towards(step, steps));
    }

    /** After a frame that was measured at {@code keyframeFromCamera}, and whose pose is now {@code pose}. */
    public MotionModel advance(Pose keyframeFromCamera, FramePose pose, double now) {
        return new MotionModel(pose, now, last.keyframeFromCamera().inverse().times(keyframeFromCamera), now - time);
    }

    /**
     * The same motion, with the last frame posed on another keyframe.
     *
     * @param unit the length of the old keyframe's unit in the new one's
     */
    public MotionModel rebased(FramePose pose, double unit) {
        return new MotionModel(pose, time, step.scaled(unit), stepSeconds);
    }
}

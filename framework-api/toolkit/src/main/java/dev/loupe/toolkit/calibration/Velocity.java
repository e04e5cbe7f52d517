package dev.loupe.toolkit.calibration;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A camera's motion in one frame's time, in its own frame and in its reference keyframe's unit. */
public record Velocity(Vec3 angular, Vec3 linear) {
    private static final double MAX_CHANGE_RATIO = 3;

    public static final Velocity NONE = new Velocity(Vec3.ZERO, Vec3.ZERO);

    /** By frame, from the frames just before and after each. */
    public static Map<Integer, Velocity> of(List<FramePose> poses, MapView map) {
        Map<Integer, Velocity> velocities = new HashMap<>();
        for (int i = 0; i < poses.size(); i++) {
            FramePose pose = poses.get(i);
            Velocity before = i > 0 ? towards(pose, poses.get(i - 1), map) : null;
            Velocity after = i + 1 < poses.size() ? towards(pose, poses.get(i + 1), map) : null;
            if (before != null && after != null) {
                Velocity both = new Velocity(blend(before.angular, after.angular), blend(before.linear, after.linear));
                velocities.put(pose.frame(), both);
            } else if (before != null || after != null) {
                velocities.put(pose.frame(), before != null ? before : after);
            }
        }
        return velocities;
    }

    /** From the step to or from another frame, if that is the next or the last one in the same map. */
    private static @Nullable Velocity towards(FramePose pose, FramePose other, MapView map) {
        int frames = other.frame() - pose.frame();
        if (Math.abs(frames) != 1 || map.mapOf(other.keyframe()) != map.mapOf(pose.keyframe())) {
            return null;
        }
        Pose step = pose.keyframeFromCamera().inverse().times(other.poseIn(map, pose.keyframe()));
        return new Velocity(
                step.rotation().log().times(frames), step.translation().times(frames));
    }

    /** The mean, unless one is a jump, as at a cut. */
    private static Vec3 blend(Vec3 a, Vec3 b) {
        Vec3 smaller = a.norm() < b.norm() ? a : b;
        return a.distanceTo(b) > MAX_CHANGE_RATIO * smaller.norm()
                ? smaller
                : a.plus(b).times(0.5);
    }

    /** Where a bearing that a rolling shutter read {@code delay} frames late was on time, for a landmark's range. */
    public Vec3 undo(Vec3 bearing, double range, double delay) {
        return bearing.plus(angular.cross(bearing).plus(linear.times(1 / range)).times(delay))
                .unit();
    }
}

package dev.loupe.toolkit.calibration;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * A camera's motion in one frame's time, in its own frame and in its reference keyframe's unit.
 *
 * @param angularSigma how far the steps before and after leave the turn open; infinite if there are none
 */
public record Velocity(Vec3 angular, Vec3 linear, double angularSigma) {
    public static final Velocity NONE = new Velocity(Vec3.ZERO, Vec3.ZERO, Double.POSITIVE_INFINITY);

    /** A step is a jump, as at a cut, if its turn differs from the other step's by this angle and by this factor. */
    private static final double MIN_JUMP_RADIANS = 0.05;

    private static final double MIN_JUMP_RATIO = 3;

    public Velocity(Vec3 angular, Vec3 linear) {
        this(angular, linear, 0);
    }

    /** By frame, from the frames just before and after each. */
    public static Map<Integer, Velocity> of(List<FramePose> poses, MapView map) {
        Map<Integer, Velocity> velocities = new HashMap<>();
        for (int i = 0; i < poses.size(); i++) {
            FramePose pose = poses.get(i);
            Optional<Pose> before = i > 0 ? beside(pose, poses.get(i - 1), map) : Optional.empty();
            Optional<Pose> after = i + 1 < poses.size() ? beside(pose, poses.get(i + 1), map) : Optional.empty();
            if (before.isPresent() || after.isPresent()) {
                velocities.put(pose.frame(), between(before, after));
            }
        }
        return velocities;
    }

    /** Another frame's pose in this one, if that is the next or the last one in the same map. */
    private static Optional<Pose> beside(FramePose pose, FramePose other, MapView map) {
        return Math.abs(other.frame() - pose.frame()) == 1 && map.mapOf(other.keyframe()) == map.mapOf(pose.keyframe())
                ? Optional.of(pose.keyframeFromCamera().inverse().times(other.poseIn(map, pose.keyframe())))
                : Optional.empty();
    }

    /**
     * From the poses, in a frame, of those before and after it. Turn and shift always come from the same steps, since
     * their errors cancel in the image.
     */
    public static Velocity between(Optional<Pose> before, Optional<Pose> after) {
        Velocity from = before.map(pose -> ofStep(pose, -1)).orElse(null);
        Velocity to = after.map(pose -> ofStep(pose, 1)).orElse(null);
        if (from == null || to == null) {
            return from != null ? from : Objects.requireNonNullElse(to, NONE);
        }
        Velocity slower = from.angular.norm() < to.angular.norm() ? from : to;
        double change = from.angular.distanceTo(to.angular);
        if (change > Math.max(MIN_JUMP_RADIANS, MIN_JUMP_RATIO * slower.angular.norm())) {
            return new Velocity(slower.angular, slower.linear, change / 2);
        }
        return new Velocity(
                from.angular.plus(to.angular).times(0.5),
                from.linear.plus(to.linear).times(0.5),
                change / 2);
    }

    private static Velocity ofStep(Pose step, int sign) {
        Vec3 turn = step.rotation().log().times(sign);
        return new Velocity(turn, step.translation().times(sign), turn.norm() / 2);
    }

    /** With a further turn. */
    public Velocity plus(Vec3 turn) {
        return new Velocity(angular.plus(turn), linear, angularSigma);
    }

    /** Where a bearing that a rolling shutter read {@code delay} frames late was on time, for a landmark's range. */
    public Vec3 undo(Vec3 bearing, double range, double delay) {
        return bearing.plus(angular.cross(bearing).plus(linear.times(1 / range)).times(delay))
                .unit();
    }
}

package dev.loupe.rittums;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Which of a map's older keyframes a camera that sweeps to and fro has come back to. */
final class EarlierKeyframes {
    private static final int MAX_SEARCHED_KEYFRAMES = 400;

    /** A turning camera's position is poorly known, and counts for little. */
    private static final double SHIFT_WEIGHT = 0.2;

    /** A way back that leads farther off than this share of the scene's range is a loop, and the loop closer's job. */
    private static final double MAX_RETURN_IN_RANGES = 2;
    /** A keyframe of an earlier sweep is worth a try up to this multiple of the distance to the pose's own. */
    private static final double MAX_DISTANCE_FACTOR = 1.5;
    /** Those of this sweep have just been left behind. */
    private static final int RECENT_KEYFRAMES = 4;

    private EarlierKeyframes() {}

    /**
     * Of those from {@code firstKeyframe} on that are near a pose, with no firewall between: the oldest, which has
     * drifted least, and then the nearest.
     */
    static List<Integer> near(MapView map, FramePose pose, double sceneRange, int firstKeyframe) {
        Pose cameraFromWorld = pose.worldFromCamera(map).inverse();
        double range = sceneRange * map.worldFromKeyframe(pose.keyframe()).scale();
        ToDoubleFunction<Integer> gap = keyframe -> {
            Pose offset = cameraFromWorld.times(map.worldFromKeyframe(keyframe).rigid());
            return offset.rotation().angle()
                    + SHIFT_WEIGHT * offset.translation().norm() / range;
        };
        double limit = gap.applyAsDouble(pose.keyframe());
        List<Integer> nearer = new ArrayList<>();
        for (int keyframe : map.neighbourhood(pose.keyframe(), MAX_SEARCHED_KEYFRAMES)) {
            Vec3 centre = cameraFromWorld.apply(map.worldFromKeyframe(keyframe).translation());
            if (!(centre.norm() < MAX_RETURN_IN_RANGES * range)
                    || map.links(keyframe).stream().anyMatch(link -> link.kind() == Link.Kind.FIREWALL)) {
                break;
            }
            double factor = Math.abs(keyframe - pose.keyframe()) > RECENT_KEYFRAMES ? MAX_DISTANCE_FACTOR : 1;
            if (keyframe >= firstKeyframe && gap.applyAsDouble(keyframe) < limit * factor) {
                nearer.add(keyframe);
            }
        }
        if (nearer.isEmpty()) {
            return nearer;
        }
        return Stream.of(Collections.min(nearer), Collections.min(nearer, Comparator.comparingDouble(gap)))
                .distinct()
                .toList();
    }
}

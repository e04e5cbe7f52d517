package dev.loupe.toolkit.loop;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;

/**
 * Frames that were lost while the camera ran on, as behind a passing lorry. Unlike a cut, a gap lets the motion before
 * it say where the camera cannot be after it. The {@link JoinRule} asks that of joins, and a tracker may of its poses.
 */
public final class Gap {
    /** A shorter break is a cut. */
    private static final int MIN_FRAMES = 3;

    private static final double MAX_SECONDS = 10;
    private static final double SAME_HEADING_RADIANS = 0.35;

    /** How far the camera must have gone on for the gap to tell anything. */
    private static final double MIN_ADVANCE_IN_RANGES = 0.5;

    private static final double MAX_BACKWARD_STEP_IN_RANGES = 0.1;

    private final MapView map;
    private final int last;
    private final int frame;
    private final double time;

    /** The gap between the keyframe {@code last} and the frame with this index and time. */
    public Gap(MapView map, int last, int frame, double time) {
        this.map = map;
        this.last = last;
        this.frame = frame;
        this.time = time;
    }

    /**
     * Whether a pose after the gap lies behind the last keyframe and faces the same way, though the camera was moving
     * on. Then the place only looks the same.
     *
     * @param now the time of that pose, which may be later than the gap's end
     * @param sceneRange in the last keyframe's unit, as the pose is
     */
    public boolean rulesOut(Pose lastFromCamera, double now, double sceneRange) {
        Keyframe before = map.keyframe(last);
        double seconds = time - before.time();
        if (frame - before.frame() < MIN_FRAMES
                || !(seconds > 0 && seconds < MAX_SECONDS)
                || last == map.mapOf(last)
                || map.mapOf(last - 1) != map.mapOf(last)) {
            return false;
        }
        Vec3 onwards = map.worldFromKeyframe(last)
                .inverse()
                .apply(map.worldFromKeyframe(last - 1).translation())
                .times(seconds / (map.keyframe(last - 1).time() - before.time()));
        return onwards.norm() > MIN_ADVANCE_IN_RANGES * sceneRange
                && lastFromCamera.rotation().angle() < SAME_HEADING_RADIANS
                && lastFromCamera.translation().dot(onwards.unit()) - onwards.norm() * (now - time) / seconds
                        < -MAX_BACKWARD_STEP_IN_RANGES * sceneRange;
    }
}

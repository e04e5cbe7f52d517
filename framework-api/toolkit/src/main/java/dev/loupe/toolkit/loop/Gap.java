package dev.loupe.toolkit.loop;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;

/**
 * Frames that were lost while the camera ran on, as behind a passing lorry. Unlike a cut, a gap lets the motion before it say where the camera cannot be after it.
 *
 * @param last the last keyframe before the gap
 * @param frame the first frame after it
 */
public record Gap(MapView map, int last, int frame, double time) {
    private static final int FEWEST_FRAMES = 2;
    private static final double MOST_SECONDS = 10;

    /** In radians. */
    private static final double SAME_HEADING = 0.35;

    /** As shares of the scene's range: the way that the camera should have gone, and that which it seems to have gone back. */
    private static final double ONWARDS = 0.5;

    private static final double BACKWARDS = 0.1;

    /**
     * Whether a pose after the gap lies behind the last keyframe and faces the same way, though the camera was moving on. Then the place only looks the same.
     *
     * @param now the time of that pose, which may be later than the gap's end
     * @param sceneRange in the last keyframe's unit, as the pose is
     */
    public boolean rulesOut(Pose lastFromCamera, double now, double sceneRange) {
        Keyframe before = map.keyframe(last);
        double seconds = time - before.time();
        if (frame - before.frame() <= FEWEST_FRAMES
                || !(seconds > 0 && seconds < MOST_SECONDS)
                || last == map.mapOf(last)
                || map.mapOf(last - 1) != map.mapOf(last)) {
            return false;
        }
        Vec3 onwards = map.worldFromKeyframe(last)
                .inverse()
                .apply(map.worldFromKeyframe(last - 1).translation())
                .times(seconds / (map.keyframe(last - 1).time() - before.time()));
        return onwards.norm() > ONWARDS * sceneRange
                && lastFromCamera.rotation().angle() < SAME_HEADING
                && lastFromCamera.translation().dot(onwards.unit()) - onwards.norm() * (now - time) / seconds
                        < -BACKWARDS * sceneRange;
    }
}

package dev.loupe.api.telemetry;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Vec3;

/**
 * A GPS position, tied to the place that the camera had in the map at that time.
 *
 * @param cameraInKeyframe in the keyframe's frame and unit
 * @param position in metres east, north and up of an origin; up is NaN where the altitude is unknown
 */
public record GpsFix(double time, int keyframe, Vec3 cameraInKeyframe, Vec3 position) {
    /** Where the camera was, as the map stands now. */
    public Vec3 cameraInWorld(MapView map) {
        return map.worldFromKeyframe(keyframe).apply(cameraInKeyframe);
    }

    public GpsFix withPosition(Vec3 value) {
        return new GpsFix(time, keyframe, cameraInKeyframe, value);
    }
}

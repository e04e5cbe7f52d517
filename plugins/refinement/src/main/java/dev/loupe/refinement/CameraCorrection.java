package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Vec3;
import dev.loupe.toolkit.WindowAdjustment;
import dev.loupe.toolkit.calibration.Velocity;
import java.util.Arrays;
import java.util.Map;

/**
 * What a calibration leaves out: a rolling shutter, and some radial distortion. It moves a bearing by a weighted sum of four terms.
 *
 * @param weights the readout times down and across the image, as shares of a frame's time; then the coefficients of the third and fifth power of the angle from the axis
 * @param velocities by frame
 */
record CameraCorrection(double[] weights, CameraModel camera, Map<Integer, Velocity> velocities)
        implements WindowAdjustment.Correction {
    static final int SHUTTER_TERMS = 2;
    static final int TERMS = 4;

    /** The term that undoes a {@link LensBend} of the same coefficient. */
    static final int CUBIC = 2;

    static CameraCorrection none(CameraModel camera) {
        return new CameraCorrection(new double[TERMS], camera, Map.of());
    }

    boolean isNone() {
        return Arrays.stream(weights).allMatch(weight -> weight == 0);
    }

    CameraCorrection with(double[] others) {
        return new CameraCorrection(others, camera, velocities);
    }

    /** With its first weights replaced. */
    CameraCorrection withFirst(double[] first) {
        double[] all = weights.clone();
        System.arraycopy(first, 0, all, 0, first.length);
        return with(all);
    }

    @Override
    public Vec3 bearing(Keyframe keyframe, int feature, double range) {
        Features features = keyframe.features();
        return apply(
                keyframe.frame(),
                features.keypoints().x(feature),
                features.keypoints().y(feature),
                features.bearing(feature),
                range);
    }

    /** The bearing that an ideal camera would have had at the moment when the image's centre was read. */
    Vec3 apply(int frame, double x, double y, Vec3 bearing, double range) {
        Velocity velocity = velocities.getOrDefault(frame, Velocity.NONE);
        double delay = weights[0] * (y / camera.height() - 0.5) + weights[1] * (x / camera.width() - 0.5);
        double squaredAngle = 2 * (1 - bearing.z());
        return velocity.undo(
                new LensBend(-weights[CUBIC] - weights[CUBIC + 1] * squaredAngle).apply(bearing), range, delay);
    }

    /** The factor by which the radial terms enlarge small angles round a bearing, and so its errors. */
    double magnification(Vec3 bearing) {
        double squaredAngle = 2 * (1 - bearing.z());
        return 1 + squaredAngle * (2 * weights[CUBIC] + 3 * weights[CUBIC + 1] * squaredAngle);
    }
}

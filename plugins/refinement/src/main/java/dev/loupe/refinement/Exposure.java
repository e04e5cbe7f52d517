package dev.loupe.refinement;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Vec3;
import dev.loupe.toolkit.calibration.IntrinsicsFit;
import dev.loupe.toolkit.calibration.Velocity;

/** How a keyframe was taken: the camera, what that leaves out, and its motion while a rolling shutter was read. */
record Exposure(CameraModel camera, LensBend bend, CameraCorrection correction, Velocity velocity) {
    /** The bearing that an ideal camera would have had at the moment when the image's centre was read. */
    Vec3 bearing(double x, double y, double range) {
        return velocity.undo(
                correction.undistort(bend.apply(camera.unproject(x, y))), range, correction.delay(camera, x, y));
    }

    Vec3 bearing(Keyframe keyframe, int feature, double range) {
        Keypoints points = keyframe.features().keypoints();
        return bearing(points.x(feature), points.y(feature), range);
    }

    /** As an {@link IntrinsicsFit} wants it. */
    IntrinsicsFit.Ray ray(Keyframe keyframe, int feature, double range) {
        Features features = keyframe.features();
        double sigma = correction.magnification(features.bearing(feature)) * features.sigma(feature);
        return new IntrinsicsFit.Ray(bearing(keyframe, feature, range), sigma);
    }

    Exposure withCorrection(CameraCorrection other) {
        return new Exposure(camera, bend, other, velocity);
    }

    Exposure withVelocity(Velocity other) {
        return new Exposure(camera, bend, correction, other);
    }

    /** With a further turn from the first row to the last, whether or not a readout time is known. */
    Exposure swept(Vec3 sweep) {
        return correction.hasReadout()
                ? withVelocity(velocity.plus(sweep.times(1 / readout())))
                : new Exposure(camera, bend, correction.withReadout(camera, 1), new Velocity(sweep, Vec3.ZERO));
    }

    double readout() {
        return Math.hypot(correction.readoutDown(), correction.readoutAcross());
    }
}

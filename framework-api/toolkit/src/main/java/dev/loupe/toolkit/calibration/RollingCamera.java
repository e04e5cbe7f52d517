package dev.loupe.toolkit.calibration;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.math.Vec3;

/**
 * A camera that moves while its rows are read. Its bearings are those of the moment when the middle was read.
 *
 * @param shutter only its readout times count
 * @param range of the scene, in the velocity's unit. Nearer and farther points keep a part of their error
 */
public record RollingCamera(CameraModel still, CameraCorrection shutter, Velocity velocity, double range)
        implements CameraModel {

    /** The camera itself, if it does not move or has a global shutter. */
    public static CameraModel of(CameraModel still, CameraCorrection shutter, Velocity velocity, double range) {
        return shutter.hasReadout() && !velocity.equals(Velocity.NONE)
                ? new RollingCamera(still, shutter, velocity, range)
                : still;
    }

    @Override
    public int width() {
        return still.width();
    }

    @Override
    public int height() {
        return still.height();
    }

    @Override
    public Vec3 unproject(double x, double y) {
        return velocity.undo(still.unproject(x, y), range, shutter.delay(still, x, y));
    }

    @Override
    public boolean project(Vec3 pointInCamera, double[] pixel) {
        Vec3 bearing = pointInCamera.unit();
        double[] found = {Double.NaN, Double.NaN};
        still.project(bearing, found);
        if (Double.isNaN(found[0])) {
            return false;
        }
        // The row in which it would lie at rest is near enough to tell when it is read.
        double delay = shutter.delay(
                still, Math.max(0, Math.min(width(), found[0])), Math.max(0, Math.min(height(), found[1])));
        return still.project(velocity.undo(bearing, range, -delay), pixel);
    }

    @Override
    public double pixelAngle(double x, double y) {
        return still.pixelAngle(x, y);
    }
}

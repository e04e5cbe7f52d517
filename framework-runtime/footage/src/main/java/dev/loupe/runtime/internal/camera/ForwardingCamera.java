package dev.loupe.runtime.internal.camera;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.math.Vec3;

/** A camera that leaves all geometry to another. */
public interface ForwardingCamera extends CameraModel {
    CameraModel model();

    @Override
    default int width() {
        return model().width();
    }

    @Override
    default int height() {
        return model().height();
    }

    @Override
    default Vec3 unproject(double x, double y) {
        return model().unproject(x, y);
    }

    @Override
    default boolean project(Vec3 pointInCamera, double[] pixel) {
        return model().project(pointInCamera, pixel);
    }

    @Override
    default double pixelAngle(double x, double y) {
        return model().pixelAngle(x, y);
    }

    @Override
    default double pixelAngle() {
        return model().pixelAngle();
    }
}

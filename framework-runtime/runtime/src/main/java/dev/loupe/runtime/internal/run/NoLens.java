package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.math.Vec3;

/** A camera for work that needs no geometry, where any bearings will do. */
record NoLens(int width, int height) implements CameraModel {
    @Override
    public Vec3 unproject(double x, double y) {
        return new Vec3(x, y, width).unit();
    }

    @Override
    public boolean project(Vec3 point, double[] pixel) {
        return false;
    }
}

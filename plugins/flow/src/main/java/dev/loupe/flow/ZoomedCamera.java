package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.math.Vec3;

/** A camera whose image is enlarged about the principal point (x, y). */
record ZoomedCamera(CameraModel unzoomed, double factor, double x, double y) implements CameraModel {
    static CameraModel of(CameraModel unzoomed, double factor) {
        double[] centre = new double[2];
        return factor != 1 && unzoomed.project(new Vec3(0, 0, 1), centre)
                ? new ZoomedCamera(unzoomed, factor, centre[0], centre[1])
                : unzoomed;
    }

    @Override
    public int width() {
        return unzoomed.width();
    }

    @Override
    public int height() {
        return unzoomed.height();
    }

    @Override
    public Vec3 unproject(double column, double row) {
        return unzoomed.unproject(x + (column - x) / factor, y + (row - y) / factor);
    }

    @Override
    public boolean project(Vec3 pointInCamera, double[] pixel) {
        double[] before = {Double.NaN, Double.NaN};
        unzoomed.project(pointInCamera, before);
        if (Double.isNaN(before[0])) {
            return false;
        }
        pixel[0] = x + factor * (before[0] - x);
        pixel[1] = y + factor * (before[1] - y);
        return Math.abs(pixel[0] - (width() - 1) / 2.0) <= width() / 2.0
                && Math.abs(pixel[1] - (height() - 1) / 2.0) <= height() / 2.0;
    }
}

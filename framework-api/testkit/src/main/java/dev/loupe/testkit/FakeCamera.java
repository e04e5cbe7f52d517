package dev.loupe.testkit;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;

/** A centred lens whose radius grows evenly with the angle from its axis. It can see all round, and behind itself. */
public record FakeCamera(int width, int height, double pixelsPerRadian) implements CameraModel {
    @Override
    public Vec3 unproject(double x, double y) {
        Vec3 turn = new Vec3((height - 1) / 2.0 - y, x - (width - 1) / 2.0, 0).times(1 / pixelsPerRadian);
        return turn.norm() > Math.PI ? Vec3.ZERO.unit() : Rotation.exp(turn).apply(new Vec3(0, 0, 1));
    }

    @Override
    public boolean project(Vec3 point, double[] pixel) {
        double gain =
                pixelsPerRadian * point.angleTo(new Vec3(0, 0, 1)) / Math.max(1e-300, Math.hypot(point.x(), point.y()));
        pixel[0] = (width - 1) / 2.0 + gain * point.x();
        pixel[1] = (height - 1) / 2.0 + gain * point.y();
        return pixel[0] >= -0.5 && pixel[0] <= width - 0.5 && pixel[1] >= -0.5 && pixel[1] <= height - 0.5;
    }
}

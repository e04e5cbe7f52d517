package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.math.Vec3;

/** The camera with the map's correction of its bearings. */
record Lens(CameraModel camera, LensBend distortion) {
    Vec3 bearing(double x, double y) {
        return distortion.apply(camera.unproject(x, y));
    }

    boolean project(Vec3 direction, double[] pixel) {
        return camera.project(new LensBend(-distortion.coefficient()).apply(direction.unit()), pixel);
    }
}

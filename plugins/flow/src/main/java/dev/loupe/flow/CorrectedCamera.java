package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.math.Vec3;

/** A camera with the map's radial correction of its bearings. */
record CorrectedCamera(CameraModel camera, LensBend correction) {
    Vec3 bearing(double x, double y) {
        return correction.apply(camera.unproject(x, y));
    }

    boolean project(Vec3 direction, double[] pixel) {
        return camera.project(new LensBend(-correction.coefficient()).apply(direction.unit()), pixel);
    }
}

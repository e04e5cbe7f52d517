package dev.loupe.ejml;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.List;

/** Camera poses in the form that the inner loops want. */
record Cameras(List<Pose> poses, double[] rotations, double[] centres) {
    Cameras(List<Pose> camerasFromWorld) {
        this(camerasFromWorld, new double[9 * camerasFromWorld.size()], new double[3 * camerasFromWorld.size()]);
        for (int i = 0; i < poses.size(); i++) {
            System.arraycopy(poses.get(i).rotation().matrix(), 0, rotations, 9 * i, 9);
            poses.get(i).inverse().translation().store(centres, i);
        }
    }

    Vec3 centre(int camera) {
        return Vec3.at(centres, camera);
    }

    /** From world axes to the camera's. */
    Vec3 turn(int camera, Vec3 v) {
        return new Vec3(
                Vec3.at(rotations, 3 * camera).dot(v),
                Vec3.at(rotations, 3 * camera + 1).dot(v),
                Vec3.at(rotations, 3 * camera + 2).dot(v));
    }
}

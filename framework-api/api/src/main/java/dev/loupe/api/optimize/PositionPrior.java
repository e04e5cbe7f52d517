package dev.loupe.api.optimize;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;

/**
 * Where a camera's centre was measured to lie along one direction. Three at right angles give a whole position.
 *
 * @param direction a unit vector in the problem's world frame
 * @param sigma the uncertainty along it
 */
public record PositionPrior(int camera, Vec3 position, Vec3 direction, double sigma) {
    public PositionPrior {
        if (!position.isFinite() || !direction.isFinite() || !(sigma > 0)) {
            throw new IllegalArgumentException(
                    "a prior at " + position + " along " + direction + " with sigma " + sigma);
        }
    }

    /** In sigmas. Its square is added to the cost, under no loss. */
    public double error(Pose cameraFromWorld) {
        return cameraFromWorld.inverse().translation().minus(position).dot(direction) / sigma;
    }
}

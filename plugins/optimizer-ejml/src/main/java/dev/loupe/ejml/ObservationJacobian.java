package dev.loupe.ejml;

import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.IntrinsicsJacobian;
import java.util.Arrays;

/** One observation's residuals and their derivatives by its camera and its point. Reusable scratch space. */
final class ObservationJacobian {
    private final BearingError error = new BearingError();
    private final double[] byCamera = new double[12];
    private final double[] byPoint = new double[6];
    private final double[] byIntrinsics = new double[2 * Intrinsics.MOST];
    private Vec3 ray = Vec3.NONE;

    /** Returns the squared error. */
    double linearise(Cameras cameras, int camera, InverseRangePoints points, int point, Vec3 bearing) {
        Vec3 centre = cameras.centre(camera);
        ray = cameras.turn(camera, points.rayFrom(centre, point));
        double squared = error.linearise(ray, bearing);
        error.byPose(points.inverseRange(point), byCamera);
        Vec3 direction = points.direction(point);
        Vec3 across = direction.perpendicular();
        Vec3 first = cameras.turn(camera, across);
        Vec3 second = cameras.turn(camera, direction.cross(across));
        Vec3 baseline = cameras.turn(camera, points.origin(point).minus(centre));
        for (int row = 0; row < 2; row++) {
            Vec3 axis = error.byPoint(row);
            new Vec3(axis.dot(first), axis.dot(second), axis.dot(baseline)).store(byPoint, row);
        }
        return squared;
    }

    /**
     * Adds the derivatives by the intrinsics: those of the residuals over their sigma, times that sigma.
     *
     * @param moved the bearing at the current intrinsics, before it was made a unit vector
     */
    void lineariseIntrinsics(IntrinsicsJacobian jacobian, Vec3 moved) {
        Arrays.fill(byIntrinsics, 0);
        Vec3 bearing = moved.unit();
        double stretch = ray.norm() / moved.norm();
        for (int term = 0; term < jacobian.ofBearing().size(); term++) {
            Vec3 slope = jacobian.ofBearing().get(term);
            Vec3 across = slope.minus(bearing.times(slope.dot(bearing)));
            for (int row = 0; row < 2; row++) {
                byIntrinsics[Intrinsics.MOST * row + term] =
                        -stretch * error.byPoint(row).dot(across) - residual(row) * jacobian.ofLogSigma()[term];
            }
        }
    }

    /** Two rows of six. */
    double[] byIntrinsics() {
        return byIntrinsics;
    }

    /** Takes the camera's rotation out of the last linearisation. */
    void holdRotation() {
        Arrays.fill(byCamera, 3, 6, 0);
        Arrays.fill(byCamera, 9, 12, 0);
    }

    double residual(int row) {
        return error.residual(row);
    }

    /** Two rows of six. */
    double[] byCamera() {
        return byCamera;
    }

    /** Two rows of three. */
    double[] byPoint() {
        return byPoint;
    }
}

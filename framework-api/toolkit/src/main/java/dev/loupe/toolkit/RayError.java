package dev.loupe.toolkit;

import dev.loupe.api.math.BearingError;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;

/**
 * The error of a bearing against a reference camera's ray whose range is known well, poorly or not at all. The range's
 * uncertainty widens the error along the epipolar line. So one formula serves a landmark, a far point, a new corner and
 * a turn on the spot. An instance is scratch space for one thread.
 */
public final class RayError {
    private final BearingError error = new BearingError();
    private final double[] unwhitened = new double[12];

    /** Turns the last linearisation's two errors into independent ones of unit variance, row by row. */
    private final double[] whitening = new double[4];

    private double inverseRange;
    private double rangeStep;

    public RayError() {}

    /** Linearises correspondence {@code i} at a camera-from-reference pose, and returns its squared error in sigmas. */
    public double linearise(Pose pose, PoseProblem problem, int i) {
        Vec3 point = problem.point(i);
        boolean exact = point.isFinite();
        inverseRange = exact ? 1 / point.norm() : problem.inverseRange(i);
        Vec3 ray = exact ? point.times(inverseRange) : problem.referenceBearing(i);
        double sigma = problem.sigma(i);
        error.linearise(pose.rotation().apply(ray).plus(pose.translation().times(inverseRange)), problem.bearing(i));
        double byRangeX = error.byPoint(0).dot(pose.translation());
        double byRangeY = error.byPoint(1).dot(pose.translation());
        double length = Math.sqrt(byRangeX * byRangeX + byRangeY * byRangeY);
        double alongX = length > 0 ? byRangeX / length : 1;
        double alongY = length > 0 ? byRangeY / length : 0;
        double slack = length * problem.inverseRangeSigma(i);
        double along = 1 / Math.sqrt(sigma * sigma + slack * slack);
        whitening[0] = along * alongX;
        whitening[1] = along * alongY;
        whitening[2] = -alongY / sigma;
        whitening[3] = alongX / sigma;
        rangeStep = -residual(0) * along * slack * problem.inverseRangeSigma(i);
        // What moves away from the epipole too slowly even for a point at infinity is another vehicle.
        double beyond = Math.min(0, inverseRange + rangeStep) * length / sigma;
        return residual(0) * residual(0) + residual(1) * residual(1) + beyond * beyond;
    }

    /** The inverse range with this bearing's evidence added. */
    public double likelyInverseRange() {
        return Math.max(0, inverseRange + rangeStep);
    }

    /** The last linearisation's error in sigmas. Row 0 lies along the epipolar line, and row 1 across it. */
    public double residual(int row) {
        return whitening[2 * row] * error.residual(0) + whitening[2 * row + 1] * error.residual(1);
    }

    /** A row's derivative along a change of the measured bearing. */
    public double byBearing(int row, Vec3 change) {
        return -whitening[2 * row] * error.byPoint(0).unit().dot(change)
                - whitening[2 * row + 1] * error.byPoint(1).unit().dot(change);
    }

    /** Writes both rows' derivatives by {@link Pose#stepped}, with the whitening held: 12 numbers, row-major. */
    public void byPose(double[] rows) {
        error.byPose(inverseRange, unwhitened);
        for (int i = 0; i < 6; i++) {
            rows[i] = whitening[0] * unwhitened[i] + whitening[1] * unwhitened[6 + i];
            rows[6 + i] = whitening[2] * unwhitened[i] + whitening[3] * unwhitened[6 + i];
        }
    }
}

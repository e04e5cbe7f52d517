package dev.loupe.api.math;

/**
 * The error that all of Loupe minimises: the chord between a measured unit bearing and the direction to a point. For
 * small errors it is the angle in radians; a point behind the camera costs the most.
 *
 * <p>An instance is reusable scratch space for one thread. It linearises the chord along two axes at right angles to
 * the point's direction, which gives the chord's exact gradient from two rows instead of three.
 */
public final class BearingError {
    private final double[] axes = new double[6];
    private final double[] residuals = new double[2];
    private double inverseRange;

    public BearingError() {}

    /** The squared chord between a unit bearing and the direction to a point, both in the camera's frame. */
    public static double squared(Vec3 point, Vec3 bearing) {
        Vec3 chord = point.unit().minus(bearing);
        return chord.dot(chord);
    }

    /** Linearises at a point in the camera's frame, and returns the squared chord. */
    public double linearise(Vec3 point, Vec3 bearing) {
        inverseRange = 1 / point.norm();
        Vec3 direction = point.times(inverseRange);
        Vec3 first = direction.perpendicular();
        Vec3 second = direction.cross(first);
        first.store(axes, 0);
        second.store(axes, 1);
        Vec3 chord = direction.minus(bearing);
        residuals[0] = first.dot(chord);
        residuals[1] = second.dot(chord);
        return chord.dot(chord);
    }

    /** The residual of row 0 or 1. */
    public double residual(int row) {
        return residuals[row];
    }

    /** A row's derivative by the point's coordinates in the camera's frame. */
    public Vec3 byPoint(int row) {
        return Vec3.at(axes, row).times(inverseRange);
    }

    /**
     * Writes both rows' derivatives by {@link Pose#stepped} of the camera-from-world pose: 12 numbers, row-major.
     *
     * @param weight the homogeneous coordinate of the linearised point; 1 for an ordinary point
     */
    public void byPose(double weight, double[] rows) {
        double shift = weight * inverseRange;
        for (int i = 0; i < 3; i++) {
            rows[i] = axes[i] * shift;
            rows[3 + i] = axes[3 + i];
            rows[6 + i] = axes[3 + i] * shift;
            rows[9 + i] = -axes[i];
        }
    }
}

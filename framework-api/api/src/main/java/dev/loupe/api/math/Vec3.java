package dev.loupe.api.math;

/** A point or direction in three dimensions. */
public record Vec3(double x, double y, double z) {
    public static final Vec3 ZERO = new Vec3(0, 0, 0);

    /** Stands for no point or direction: it is not finite, nor is anything computed from it. */
    public static final Vec3 NONE = new Vec3(Double.NaN, Double.NaN, Double.NaN);

    /** The vector at {@code index} of an array of x, y, z triples. */
    public static Vec3 at(double[] triples, int index) {
        return new Vec3(triples[3 * index], triples[3 * index + 1], triples[3 * index + 2]);
    }

    /** Writes this vector at {@code index} of an array of x, y, z triples. */
    public void store(double[] triples, int index) {
        triples[3 * index] = x;
        triples[3 * index + 1] = y;
        triples[3 * index + 2] = z;
    }

    public Vec3 plus(Vec3 other) {
        return new Vec3(x + other.x, y + other.y, z + other.z);
    }

    public Vec3 minus(Vec3 other) {
        return new Vec3(x - other.x, y - other.y, z - other.z);
    }

    public Vec3 times(double factor) {
        return new Vec3(x * factor, y * factor, z * factor);
    }

    public double dot(Vec3 other) {
        return x * other.x + y * other.y + z * other.z;
    }

    public Vec3 cross(Vec3 other) {
        return new Vec3(y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
    }

    public double norm() {
        return Math.sqrt(dot(this));
    }

    public double distanceTo(Vec3 other) {
        return minus(other).norm();
    }

    /** This direction at length one; not finite for the zero vector. */
    public Vec3 unit() {
        return times(1 / norm());
    }

    /** The angle to another direction in radians, exact for small angles too. */
    public double angleTo(Vec3 other) {
        return Math.atan2(cross(other).norm(), dot(other));
    }

    /** A unit vector at right angles to this one, which must have length one. */
    public Vec3 perpendicular() {
        double sign = Math.copySign(1.0, z);
        double k = -1 / (sign + z);
        return new Vec3(1 + sign * x * x * k, sign * x * y * k, -sign * x);
    }

    public boolean isFinite() {
        return Double.isFinite(x) && Double.isFinite(y) && Double.isFinite(z);
    }
}

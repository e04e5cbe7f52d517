package dev.loupe.api.math;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;
import org.jspecify.annotations.Nullable;

/** A rotation in three dimensions. */
public final class Rotation {
    public static final Rotation IDENTITY = new Rotation(0, 0, 0, 1);

    private final double x;
    private final double y;
    private final double z;
    private final double w;

    private Rotation(double x, double y, double z, double w) {
        double normaliser = Math.copySign(1 / Math.sqrt(x * x + y * y + z * z + w * w), w);
        this.x = x * normaliser;
        this.y = y * normaliser;
        this.z = z * normaliser;
        this.w = w * normaliser;
    }

    /** From a Hamilton quaternion of any non-zero length. */
    public static Rotation ofQuaternion(double x, double y, double z, double w) {
        return new Rotation(x, y, z, w);
    }

    /** The exponential map: a right-handed turn about {@code vector} by its length in radians. */
    public static Rotation exp(Vec3 vector) {
        double angle = vector.norm();
        double k = angle < 1e-8 ? 0.5 : Math.sin(angle / 2) / angle;
        return new Rotation(k * vector.x(), k * vector.y(), k * vector.z(), Math.cos(angle / 2));
    }

    /** From nine row-major entries that are already orthonormal; otherwise use {@link #nearest}. */
    public static Rotation ofMatrix(double... m) {
        // Each branch divides by the largest quaternion component, which keeps half turns exact.
        double trace = m[0] + m[4] + m[8];
        if (trace > 0) {
            return new Rotation(m[7] - m[5], m[2] - m[6], m[3] - m[1], 1 + trace);
        }
        if (m[0] >= m[4] && m[0] >= m[8]) {
            return new Rotation(1 + 2 * m[0] - trace, m[1] + m[3], m[2] + m[6], m[7] - m[5]);
        }
        if (m[4] >= m[8]) {
            return new Rotation(m[1] + m[3], 1 + 2 * m[4] - trace, m[5] + m[7], m[2] - m[6]);
        }
        return new Rotation(m[2] + m[6], m[5] + m[7], 1 + 2 * m[8] - trace, m[3] - m[1]);
    }

    /** The rotation whose matrix has these orthonormal columns. */
    public static Rotation ofColumns(Vec3 a, Vec3 b, Vec3 c) {
        return ofMatrix(a.x(), b.x(), c.x(), a.y(), b.y(), c.y(), a.z(), b.z(), c.z());
    }

    /** The rotation closest, in the Frobenius norm, to any finite row-major 3x3 matrix. */
    public static Rotation nearest(double... m) {
        SimpleSVD<SimpleMatrix> svd = new SimpleMatrix(3, 3, true, m).svd();
        SimpleMatrix u = svd.getU();
        SimpleMatrix vt = svd.getV().transpose();
        double handedness = Math.signum(u.mult(vt).determinant());
        return ofMatrix(u.mult(SimpleMatrix.diag(1, 1, handedness)).mult(vt).getDDRM().data);
    }

    /** The rotation that best turns each vector of {@code from} onto its partner in {@code to}. */
    public static Rotation fit(List<Vec3> from, List<Vec3> to) {
        double[] correlation = new double[9];
        for (int i = 0; i < from.size(); i++) {
            Vec3 source = from.get(i);
            Vec3 target = to.get(i);
            Vec3.at(correlation, 0).plus(source.times(target.x())).store(correlation, 0);
            Vec3.at(correlation, 1).plus(source.times(target.y())).store(correlation, 1);
            Vec3.at(correlation, 2).plus(source.times(target.z())).store(correlation, 2);
        }
        return nearest(correlation);
    }

    /** The inverse of {@link #exp}, with an angle of at most pi. */
    public Vec3 log() {
        Vec3 axis = new Vec3(x, y, z);
        double sine = axis.norm();
        return axis.times(sine < 1e-8 ? 2 : 2 * Math.atan2(sine, w) / sine);
    }

    /** The angle turned, in radians. */
    public double angle() {
        return log().norm();
    }

    public Rotation inverse() {
        return new Rotation(-x, -y, -z, w);
    }

    /** The rotation that applies {@code first}, then this one. */
    public Rotation times(Rotation first) {
        return new Rotation(
                w * first.x + x * first.w + y * first.z - z * first.y,
                w * first.y - x * first.z + y * first.w + z * first.x,
                w * first.z + x * first.y - y * first.x + z * first.w,
                w * first.w - x * first.x - y * first.y - z * first.z);
    }

    public Vec3 apply(Vec3 v) {
        double tx = 2 * (y * v.z() - z * v.y());
        double ty = 2 * (z * v.x() - x * v.z());
        double tz = 2 * (x * v.y() - y * v.x());
        return new Vec3(
                v.x() + w * tx + y * tz - z * ty, v.y() + w * ty + z * tx - x * tz, v.z() + w * tz + x * ty - y * tx);
    }

    /** A new array of x, y, z, w, with w not negative. */
    public double[] quaternion() {
        return new double[] {x, y, z, w};
    }

    /** A new array of the nine row-major entries. */
    public double[] matrix() {
        return new double[] {
            1 - 2 * (y * y + z * z),
            2 * (x * y - z * w),
            2 * (x * z + y * w),
            2 * (x * y + z * w),
            1 - 2 * (x * x + z * z),
            2 * (y * z - x * w),
            2 * (x * z - y * w),
            2 * (y * z + x * w),
            1 - 2 * (x * x + y * y)
        };
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Rotation that && Arrays.equals(quaternion(), that.quaternion());
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(quaternion());
    }

    @Override
    public String toString() {
        return "Rotation" + Arrays.toString(quaternion());
    }

    /** For numbers from a file: empty unless their length is within a tenth of 1, which other columns' is not. */
    public static Optional<Rotation> ofUnitQuaternion(double x, double y, double z, double w) {
        return Math.abs(x * x + y * y + z * z + w * w - 1) < 0.2
                ? Optional.of(ofQuaternion(x, y, z, w))
                : Optional.empty();
    }
}

package dev.loupe.ejml;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** A pose-graph edge's error and derivatives. The tangent order is translation, rotation, logarithm of scale. */
final class EdgeError {
    private static final List<Vec3> AXES = List.of(new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1));

    private final Similarity measuredInverse;
    private final Similarity aFromB;
    private final Similarity mismatch;
    private final Vec3 turn;
    private final int dimension;

    EdgeError(Similarity worldFromA, Similarity worldFromB, Similarity measured, int dimension) {
        this.dimension = dimension;
        measuredInverse = measured.inverse();
        aFromB = worldFromA.inverse().times(worldFromB);
        mismatch = measuredInverse.times(aFromB);
        turn = mismatch.rotation().log();
    }

    /** A node after a step in its own frame. */
    static Similarity stepped(Similarity node, double[] steps, int offset, int dimension) {
        return node.times(Pose.IDENTITY
                .stepped(steps, offset)
                .toSimilarity()
                .withScale(dimension == 7 ? Math.exp(steps[offset + 6]) : 1));
    }

    DMatrixRMaj value() {
        DMatrixRMaj value = new DMatrixRMaj(dimension, 1);
        put(value, 0, mismatch.translation(), turn, Math.log(mismatch.scale()));
        return value;
    }

    DMatrixRMaj byA() {
        DMatrixRMaj jacobian = new DMatrixRMaj(dimension, dimension);
        for (int k = 0; k < 3; k++) {
            Vec3 axis = AXES.get(k);
            put(jacobian, k, linear(measuredInverse, axis.times(-1)), Vec3.ZERO, 0);
            put(
                    jacobian,
                    3 + k,
                    linear(measuredInverse, aFromB.translation().cross(axis)),
                    turnChange(aFromB.rotation().inverse().apply(axis.times(-1))),
                    0);
        }
        if (dimension == 7) {
            put(jacobian, 6, linear(measuredInverse, aFromB.translation().times(-1)), Vec3.ZERO, -1);
        }
        return jacobian;
    }

    DMatrixRMaj byB() {
        DMatrixRMaj jacobian = new DMatrixRMaj(dimension, dimension);
        for (int k = 0; k < 3; k++) {
            put(jacobian, k, linear(mismatch, AXES.get(k)), Vec3.ZERO, 0);
            put(jacobian, 3 + k, Vec3.ZERO, turnChange(AXES.get(k)), 0);
        }
        if (dimension == 7) {
            put(jacobian, 6, Vec3.ZERO, Vec3.ZERO, 1);
        }
        return jacobian;
    }

    private static Vec3 linear(Similarity transform, Vec3 vector) {
        return transform.rotation().apply(vector).times(transform.scale());
    }

    /** The inverse right Jacobian of SO(3): how the rotation vector changes with a small turn in the local frame. */
    private Vec3 turnChange(Vec3 local) {
        double angle = turn.norm();
        double k = angle < 1e-4 ? 1.0 / 12 : 1 / (angle * angle) - 0.5 / (angle * Math.tan(angle / 2));
        Vec3 once = turn.cross(local);
        return local.plus(once.times(0.5)).plus(turn.cross(once).times(k));
    }

    private void put(DMatrixRMaj matrix, int column, Vec3 shift, Vec3 rotation, double scale) {
        double[] values = {shift.x(), shift.y(), shift.z(), rotation.x(), rotation.y(), rotation.z(), scale};
        for (int row = 0; row < dimension; row++) {
            matrix.unsafe_set(row, column, values[row]);
        }
    }
}

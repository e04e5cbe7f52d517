package dev.loupe.ejml;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;

/**
 * A pose-graph edge's error and derivatives. The tangent order is translation, rotation, logarithm of scale. Reusable
 * scratch space; a Jacobian is stored column by column.
 */
record EdgeError(int dimension, double[] value, double[] byA, double[] byB) {
    private static final Vec3[] AXES = {new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1)};

    EdgeError(int dimension) {
        this(dimension, new double[dimension], new double[dimension * dimension], new double[dimension * dimension]);
    }

    /** A node after its part of a step of all unknowns, which is in its own frame. */
    Similarity stepped(Similarity node, double[] steps, int unknown) {
        Similarity step = Pose.IDENTITY.stepped(steps, dimension * unknown).toSimilarity();
        return node.times(dimension == 7 ? step.withScale(Math.exp(steps[7 * unknown + 6])) : step);
    }

    /** Sets the value alone. */
    void evaluate(Similarity aFromB, Similarity measuredInverse) {
        Similarity mismatch = measuredInverse.times(aFromB);
        double logScale = dimension == 7 ? Math.log(mismatch.scale()) : 0;
        put(value, 0, mismatch.translation(), mismatch.rotation().log(), logScale);
    }

    /** Sets the value and both Jacobians. */
    void linearise(Similarity aFromB, Similarity measuredInverse) {
        evaluate(aFromB, measuredInverse);
        Vec3 turn = Vec3.at(value, 1);
        double angle = turn.norm();
        double curvature = angle < 1e-4 ? 1.0 / 12 : 1 / (angle * angle) - 0.5 / (angle * Math.tan(angle / 2));
        Rotation back = aFromB.rotation().inverse();
        for (int k = 0; k < 3; k++) {
            Vec3 axis = AXES[k];
            put(byA, k, linear(measuredInverse, axis.times(-1)), Vec3.ZERO, 0);
            Vec3 swing = linear(measuredInverse, aFromB.translation().cross(axis));
            put(byA, 3 + k, swing, turnChange(turn, curvature, back.apply(axis.times(-1))), 0);
            put(byB, k, linear(measuredInverse, linear(aFromB, axis)), Vec3.ZERO, 0);
            put(byB, 3 + k, Vec3.ZERO, turnChange(turn, curvature, axis), 0);
        }
        if (dimension == 7) {
            put(byA, 6, linear(measuredInverse, aFromB.translation().times(-1)), Vec3.ZERO, -1);
            put(byB, 6, Vec3.ZERO, Vec3.ZERO, 1);
        }
    }

    private static Vec3 linear(Similarity transform, Vec3 vector) {
        return transform.rotation().apply(vector).times(transform.scale());
    }

    /** The inverse right Jacobian of SO(3): how the rotation vector changes with a small turn in the local frame. */
    private static Vec3 turnChange(Vec3 turn, double curvature, Vec3 local) {
        Vec3 once = turn.cross(local);
        return local.plus(once.times(0.5)).plus(turn.cross(once).times(curvature));
    }

    private void put(double[] columns, int column, Vec3 shift, Vec3 rotation, double scale) {
        int at = dimension * column;
        columns[at] = shift.x();
        columns[at + 1] = shift.y();
        columns[at + 2] = shift.z();
        columns[at + 3] = rotation.x();
        columns[at + 4] = rotation.y();
        columns[at + 5] = rotation.z();
        if (dimension == 7) {
            columns[at + 6] = scale;
        }
    }
}

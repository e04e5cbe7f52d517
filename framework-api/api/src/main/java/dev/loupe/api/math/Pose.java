package dev.loupe.api.math;

/** A rigid transform, SE(3): {@code p -> rotation * p + translation}. */
public record Pose(Rotation rotation, Vec3 translation) {
    public static final Pose IDENTITY = new Pose(Rotation.IDENTITY, Vec3.ZERO);

    public Vec3 apply(Vec3 point) {
        return rotation.apply(point).plus(translation);
    }

    /** Chains frames: {@code aFromB.times(bFromC)} is {@code aFromC}. */
    public Pose times(Pose first) {
        return new Pose(rotation.times(first.rotation), apply(first.translation));
    }

    public Pose inverse() {
        Rotation back = rotation.inverse();
        return new Pose(back, back.apply(translation).times(-1));
    }

    /** The same transform with every length multiplied by {@code factor}. */
    public Pose scaled(double factor) {
        return new Pose(rotation, translation.times(factor));
    }

    /**
     * This pose followed by a small step in its target frame. The tangent order, from {@code offset}, is three of
     * translation, then three of rotation.
     */
    public Pose stepped(double[] tangent, int offset) {
        Vec3 shift = new Vec3(tangent[offset], tangent[offset + 1], tangent[offset + 2]);
        Vec3 turn = new Vec3(tangent[offset + 3], tangent[offset + 4], tangent[offset + 5]);
        return new Pose(Rotation.exp(turn), shift).times(this);
    }

    /** The pose a {@code fraction} of the way to {@code end}: along the straight line and the shortest turn. */
    public Pose towards(Pose end, double fraction) {
        Vec3 turn = rotation.inverse().times(end.rotation).log();
        return new Pose(
                rotation.times(Rotation.exp(turn.times(fraction))),
                translation.plus(end.translation.minus(translation).times(fraction)));
    }

    public Similarity toSimilarity() {
        return new Similarity(rotation, translation, 1);
    }
}

package dev.loupe.api.math;

import java.util.List;

/** A rigid transform with a change of unit, Sim(3): {@code p -> scale * rotation * p + translation}. */
public record Similarity(Rotation rotation, Vec3 translation, double scale) {
    public static final Similarity IDENTITY = Pose.IDENTITY.toSimilarity();

    /** The least-squares transform of the points {@code from} onto {@code to}; its scale is 1 unless asked for. */
    public static Similarity fit(List<Vec3> from, List<Vec3> to, boolean withScale) {
        Vec3 fromCentre = mean(from);
        Vec3 toCentre = mean(to);
        List<Vec3> source = from.stream().map(p -> p.minus(fromCentre)).toList();
        List<Vec3> target = to.stream().map(p -> p.minus(toCentre)).toList();
        Rotation rotation = Rotation.fit(source, target);
        double agreement = 0;
        double spread = 0;
        for (int i = 0; i < source.size(); i++) {
            agreement += rotation.apply(source.get(i)).dot(target.get(i));
            spread += source.get(i).dot(source.get(i));
        }
        double scale = withScale ? agreement / Math.max(spread, 1e-30) : 1;
        return new Similarity(
                rotation, toCentre.minus(rotation.apply(fromCentre).times(scale)), scale);
    }

    private static Vec3 mean(List<Vec3> points) {
        return points.stream().reduce(Vec3.ZERO, Vec3::plus).times(1.0 / points.size());
    }

    public Vec3 apply(Vec3 point) {
        return rotation.apply(point).times(scale).plus(translation);
    }

    /** Chains frames: {@code aFromB.times(bFromC)} is {@code aFromC}. */
    public Similarity times(Similarity first) {
        return new Similarity(rotation.times(first.rotation), apply(first.translation), scale * first.scale);
    }

    /** Chains a rigid pose: the result has the target frame's unit on both sides. */
    public Pose times(Pose first) {
        return times(first.toSimilarity()).rigid();
    }

    public Similarity inverse() {
        Rotation back = rotation.inverse();
        return new Similarity(back, back.apply(translation).times(-1 / scale), 1 / scale);
    }

    /** Where the source frame stands in the target frame, without the change of unit. */
    public Pose rigid() {
        return new Pose(rotation, translation);
    }

    public Similarity withScale(double newScale) {
        return new Similarity(rotation, translation, newScale);
    }
}

package dev.loupe.exporters;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.exporters.ImageObservations.Observation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/** A point with the observations that agree on it. */
record ColmapPoint(Vec3 place, int rgb, List<Observation> observations) {
    /** In the exported pixels, which may be several times finer than those that were tracked. */
    private static final double MAX_ERROR_PIXELS = 1.5;

    /** The map's own place weighs as much as a degree of parallax, so it keeps the depth where rays give none. */
    private static final double PRIOR_WEIGHT = 1.5e-4;

    /** Fits the point to these images, without the observations that disagree; empty unless two are left. */
    static Optional<ColmapPoint> of(Vec3 mapped, int rgb, List<Observation> all) {
        List<Observation> kept = new ArrayList<>(all);
        while (kept.size() >= 2) {
            Vec3 place = nearestToRays(mapped, kept);
            Observation worst = Collections.max(kept, Comparator.comparingDouble(seen -> seen.error(place)));
            if (worst.error(place) <= MAX_ERROR_PIXELS) {
                return Optional.of(new ColmapPoint(place, rgb, kept));
            }
            kept.remove(worst);
        }
        return Optional.empty();
    }

    private static Vec3 nearestToRays(Vec3 mapped, List<Observation> observations) {
        SimpleMatrix normal = new SimpleMatrix(3, 3);
        SimpleMatrix pull = new SimpleMatrix(3, 1);
        for (Observation seen : observations) {
            Pose pose = seen.image().worldFromCamera();
            Vec3 bearing =
                    seen.image().view().bearing(seen.pixel().x(), seen.pixel().y());
            SimpleMatrix ray = column(pose.rotation().apply(bearing));
            SimpleMatrix offset = column(pose.translation().minus(mapped));
            SimpleMatrix across =
                    SimpleMatrix.identity(3).minus(ray.mult(ray.transpose())).divide(offset.dot(offset));
            normal = normal.plus(across);
            pull = pull.plus(across.mult(offset));
        }
        SimpleMatrix prior = SimpleMatrix.identity(3).scale(PRIOR_WEIGHT * normal.trace() / 2 / observations.size());
        return mapped.plus(Vec3.at(normal.plus(prior).solve(pull).getDDRM().data, 0));
    }

    private static SimpleMatrix column(Vec3 v) {
        return new SimpleMatrix(new double[] {v.x(), v.y(), v.z()});
    }

    double meanError() {
        return observations.stream()
                .mapToDouble(seen -> seen.error(place))
                .average()
                .orElseThrow();
    }
}

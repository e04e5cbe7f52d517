package dev.loupe.ejml;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.PositionPrior;
import java.util.List;
import java.util.stream.Stream;

/** The position priors' share of a bundle problem. A fixed camera's unknown is negative. */
record PositionPriors(List<PositionPrior> all, int[] unknownOfCamera) {
    double cost(Cameras cameras) {
        return all.stream()
                .mapToDouble(prior -> Math.pow(prior.error(cameras.poses().get(prior.camera())), 2))
                .sum();
    }

    /** By the camera's shift. A step turns it about its centre, which therefore stays. */
    static Vec3 slope(PositionPrior prior, Cameras cameras) {
        return cameras.turn(prior.camera(), prior.direction()).times(-1 / prior.sigma());
    }

    void addTo(SchurReduction reduction, Cameras cameras) {
        free().forEach(prior -> reduction.addShiftPrior(
                unknownOfCamera[prior.camera()],
                slope(prior, cameras),
                prior.error(cameras.poses().get(prior.camera()))));
    }

    double curvature(double[] v, Cameras cameras) {
        return free().mapToDouble(prior ->
                        Math.pow(slope(prior, cameras).dot(Vec3.at(v, 2 * unknownOfCamera[prior.camera()])), 2))
                .sum();
    }

    private Stream<PositionPrior> free() {
        return all.stream().filter(prior -> unknownOfCamera[prior.camera()] >= 0);
    }
}

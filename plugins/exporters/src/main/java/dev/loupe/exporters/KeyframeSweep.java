package dev.loupe.exporters;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.KeyframeCamera;
import dev.loupe.api.math.Vec3;
import dev.loupe.toolkit.NormalEquations;
import dev.loupe.toolkit.calibration.RollingCamera;
import dev.loupe.toolkit.calibration.Velocity;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Recovers how a keyframe moved while its rows were read, from what the map has taken out of its bearings. That is the
 * only record of a velocity which was fitted for the keyframe alone.
 */
final class KeyframeSweep {

    private static final int UNKNOWNS = 6;
    private static final int MAX_SAMPLES = 200;
    private static final double STEP = 1e-6;

    /** Bearings that have moved less hold no sweep, and a fit that leaves more has not explained them. */
    private static final double MAX_RESIDUAL_PIXELS = 0.2;

    private KeyframeSweep() {}

    /** The moving camera that gives the features their bearings; empty if they hold no sweep, or something else. */
    static Optional<CameraModel> cameraOf(Features features, CameraModel still, KeyframeCamera own) {
        CameraCorrection shutter =
                own.correction().hasReadout() ? own.correction() : CameraCorrection.NONE.withReadout(still, 1);
        Function<double[], CameraModel> moving =
                values -> new RollingCamera(still, shutter, new Velocity(Vec3.at(values, 0), Vec3.at(values, 1)), 1);
        int[] sample = IntStream.iterate(0, i -> i < features.size(), i -> i + 1 + features.size() / MAX_SAMPLES)
                .toArray();
        BiFunction<CameraModel, Integer, Vec3> miss = (camera, i) -> own.bend()
                .apply(camera.unproject(
                        features.keypoints().x(i), features.keypoints().y(i)))
                .minus(features.bearing(i));
        Predicate<CameraModel> fits = camera -> Arrays.stream(sample)
                .allMatch(i -> miss.apply(camera, i).norm() < MAX_RESIDUAL_PIXELS * still.pixelAngle());
        if (fits.test(still)) {
            return Optional.empty();
        }
        NormalEquations equations = new NormalEquations(UNKNOWNS);
        for (int i : sample) {
            double[] residuals = new double[3];
            miss.apply(still, i).store(residuals, 0);
            double[] rows = new double[3 * UNKNOWNS];
            for (int term = 0; term < UNKNOWNS; term++) {
                double[] nudge = new double[UNKNOWNS];
                nudge[term] = STEP;
                Vec3 slope = miss.apply(moving.apply(nudge), i)
                        .minus(Vec3.at(residuals, 0))
                        .times(1 / STEP);
                rows[term] = slope.x();
                rows[UNKNOWNS + term] = slope.y();
                rows[2 * UNKNOWNS + term] = slope.z();
            }
            IntStream.range(0, 3).forEach(r -> equations.addRow(rows, UNKNOWNS * r, residuals[r], 1));
        }
        return equations.solve(1e-9).map(moving).filter(fits);
    }
}

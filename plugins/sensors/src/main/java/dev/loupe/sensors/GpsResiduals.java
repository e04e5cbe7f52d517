package dev.loupe.sensors;

import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.telemetry.GpsFix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How far the camera's places lie from their fixes, and which of the fixes are wild. */
final class GpsResiduals {
    private static final double MAX_INLIER_SIGMAS = 4.5;
    private static final double MIN_OUTLIER_METRES = 1;

    private final double[] times;
    private final List<Vec3> errors = new ArrayList<>();
    private final double[] distances;
    private final double horizontalLimit;
    private final double verticalLimit;
    private final GpsNoise horizontal;
    private final GpsNoise vertical;

    /** {@code assumed} is the receiver's usual error in metres. It knows its height about half as well. */
    GpsResiduals(List<GpsFix> fixes, IntFunction<Vec3> cameraAt, double assumed) {
        times = fixes.stream().mapToDouble(GpsFix::time).toArray();
        for (int i = 0; i < times.length; i++) {
            errors.add(cameraAt.apply(i).minus(fixes.get(i).position()));
        }
        distances =
                errors.stream().mapToDouble(at -> Math.hypot(at.x(), at.y())).toArray();
        double across = Spread.sigmaOf(errors.stream().flatMapToDouble(at -> DoubleStream.of(at.x(), at.y())));
        double up = Spread.sigmaOf(errors.stream().mapToDouble(Vec3::z));
        horizontalLimit = Math.max(MIN_OUTLIER_METRES, MAX_INLIER_SIGMAS * across);
        verticalLimit = Math.max(horizontalLimit, MAX_INLIER_SIGMAS * up);
        horizontal = GpsNoise.of(times, axes(errors::get).subList(0, 2), assumed);
        vertical = GpsNoise.of(times, axes(errors::get).subList(2, 3), 2 * assumed);
    }

    /** The distance across the ground within which a share of the fixes lie. */
    double quantile(double share) {
        return Quantiles.of(distances, share);
    }

    long outliers() {
        return Arrays.stream(distances).filter(far -> far > horizontalLimit).count();
    }

    /** Cauchy's, which leaves a far fix a little pull: the map may have drifted there. */
    double weight(int i) {
        return new Loss(Loss.Kind.CAUCHY, horizontalLimit).weight(distances[i] * distances[i]);
    }

    double verticalWeight(int i) {
        double weight = new Loss(Loss.Kind.CAUCHY, verticalLimit)
                .weight(Math.pow(errors.get(i).z(), 2));
        return Double.isNaN(weight) ? 0 : Math.min(weight(i), weight);
    }

    /** East, north and up of some errors of these fixes, with NaN for the outliers. */
    private List<double[]> axes(IntFunction<Vec3> errorAt) {
        double[][] axes = new double[3][times.length];
        for (int i = 0; i < times.length; i++) {
            Vec3 error = distances[i] <= horizontalLimit ? errorAt.apply(i) : Vec3.NONE;
            axes[0][i] = error.x();
            axes[1][i] = error.y();
            axes[2][i] = Math.abs(errors.get(i).z()) <= verticalLimit ? error.z() : Double.NaN;
        }
        return List.of(axes);
    }

    /** Other errors of these fixes, made independent and in sigmas. */
    DoubleStream innovations(IntFunction<Vec3> errorAt) {
        List<double[]> axes = axes(errorAt);
        return IntStream.range(0, 3)
                .mapToObj(axis -> (axis < 2 ? horizontal : vertical).innovations(times, axes.get(axis)))
                .flatMapToDouble(Arrays::stream);
    }

    /** The root mean square of the inliers along one axis, where 0 is east; NaN if there are none. */
    double rms(int axis) {
        DoubleStream known = Arrays.stream(axes(errors::get).get(axis)).filter(Double::isFinite);
        return Math.sqrt(known.map(error -> error * error).average().orElse(Double.NaN));
    }

    boolean hasAltitudes() {
        return !Double.isNaN(rms(2));
    }

    GpsNoise horizontal() {
        return horizontal;
    }

    GpsNoise vertical() {
        return vertical;
    }
}

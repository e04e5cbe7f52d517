package dev.loupe.sensors;

import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.Loss;
import dev.loupe.api.telemetry.GpsFix;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How far the camera's places lie from their fixes, and which of the fixes are wild. */
final class GpsResiduals {
    private static final double MAX_INLIER_SIGMAS = 4.5;

    private static final double MIN_OUTLIER_METRES = 1;

    private final double[] times;
    private final List<Vec3> errors;
    private final double horizontalLimit;
    private final double verticalLimit;

    GpsResiduals(List<GpsFix> fixes, Function<GpsFix, Vec3> camera) {
        times = fixes.stream().mapToDouble(GpsFix::time).toArray();
        errors = fixes.stream()
                .map(fix -> camera.apply(fix).minus(fix.position()))
                .toList();
        horizontalLimit = Math.max(
                MIN_OUTLIER_METRES,
                MAX_INLIER_SIGMAS
                        * Spread.sigmaOf(
                                errors.stream().flatMapToDouble(error -> DoubleStream.of(error.x(), error.y()))));
        verticalLimit = Math.max(
                horizontalLimit,
                MAX_INLIER_SIGMAS * Spread.sigmaOf(errors.stream().mapToDouble(Vec3::z)));
    }

    double[] times() {
        return times;
    }

    /** Across the ground. */
    double distance(int i) {
        return Math.hypot(errors.get(i).x(), errors.get(i).y());
    }

    /** The distance within which a share of the fixes lie. */
    double quantile(double share) {
        return Quantiles.of(
                IntStream.range(0, times.length).mapToDouble(this::distance).toArray(), share);
    }

    boolean isInlier(int i) {
        return distance(i) <= horizontalLimit;
    }

    boolean hasAltitude(int i) {
        return isInlier(i) && Math.abs(errors.get(i).z()) <= verticalLimit;
    }

    /** Cauchy's, which leaves a far fix a little pull: the map may have drifted there. */
    double weight(int i) {
        return new Loss(Loss.Kind.CAUCHY, horizontalLimit).weight(Math.pow(distance(i), 2));
    }

    double verticalWeight(int i) {
        double error = errors.get(i).z();
        return Double.isNaN(error)
                ? 0
                : Math.min(weight(i), new Loss(Loss.Kind.CAUCHY, verticalLimit).weight(error * error));
    }

    /** East, north and up of some other errors of these fixes, with NaN for the outliers. */
    List<double[]> axes(List<Vec3> other) {
        double[][] axes = new double[3][times.length];
        for (int i = 0; i < times.length; i++) {
            axes[0][i] = isInlier(i) ? other.get(i).x() : Double.NaN;
            axes[1][i] = isInlier(i) ? other.get(i).y() : Double.NaN;
            axes[2][i] = hasAltitude(i) ? other.get(i).z() : Double.NaN;
        }
        return List.of(axes);
    }

    /** The root mean square of the inliers along one axis, where 0 is east; NaN if there are none. */
    double rms(int axis) {
        return Math.sqrt(Arrays.stream(axes(errors).get(axis))
                .filter(Double::isFinite)
                .map(error -> error * error)
                .average()
                .orElse(Double.NaN));
    }

    GpsNoise horizontalNoise(double assumed) {
        return GpsNoise.of(times, axes(errors).subList(0, 2), assumed);
    }

    /** A receiver knows its height about half as well. */
    GpsNoise verticalNoise(double assumed) {
        return GpsNoise.of(times, axes(errors).subList(2, 3), 2 * assumed);
    }
}

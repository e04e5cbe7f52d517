package dev.loupe.sensors;

import dev.loupe.api.math.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Whether a log speeds up and slows down as the camera does. Their ratio is the map's scale, which drifts only slowly,
 * so its spread is measured in stretches, of which the median counts.
 */
final class SpeedShape {
    private static final int STRETCH_STEPS = 60;

    /** The share by which the scale may drift within a stretch. */
    private static final double DRIFT_SIGMA = 0.03;

    /** A running median of so many steps halves their noise. */
    private static final int SMOOTHED_STEPS = 7;

    /** A wheel may slip on the other steps. */
    private static final double INLIER_SHARE = 0.85;

    /** The sigmas within which that share of a normal variable lies. */
    private static final double INLIER_SIGMAS = 1.44;

    private SpeedShape() {}

    static Misfit misfit(List<Odometry.Ratio> ratios) {
        double[] logs = ratios.stream().mapToDouble(Odometry.Ratio::log).toArray();
        double[] smooth = IntStream.rangeClosed(0, Math.max(0, logs.length - SMOOTHED_STEPS))
                .mapToDouble(
                        i -> Quantiles.median(Arrays.copyOfRange(logs, i, Math.min(logs.length, i + SMOOTHED_STEPS))))
                .toArray();
        int halves = 2 * Math.max(1, smooth.length / STRETCH_STEPS);
        double spread = Quantiles.median(
                halves - 1,
                half -> spread(Arrays.copyOfRange(
                        smooth, half * smooth.length / halves, (half + 2) * smooth.length / halves)));
        return new Misfit(spread, Math.hypot(DRIFT_SIGMA, Odometry.noise(ratios) / 2));
    }

    private static double spread(double[] logs) {
        double usual = Quantiles.median(logs);
        return Quantiles.of(logs.length, i -> Math.abs(logs[i] - usual), INLIER_SHARE) / INLIER_SIGMAS;
    }
}

package dev.loupe.sensors;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A receiver's error along one axis: a part that wanders, as a first-order Gauss-Markov process, and a part that is new
 * in every fix.
 *
 * @param memory the seconds in which the wandering part's correlation falls to 1/e
 */
record GpsNoise(double wander, double memory, double white) {
    /** What is assumed of a recording too short to show its receiver's wander. */
    private static final double USUAL_MEMORY_SECONDS = 60;

    private static final double SHORT_MEMORY_SECONDS = 10;
    private static final double MIN_SIGMA_METRES = 0.01;

    /**
     * From the residuals of a fit, of which those that are NaN do not count.
     *
     * @param assumed the receiver's usual error in metres
     */
    static GpsNoise of(double[] times, List<double[]> axes, double assumed) {
        double variance = covariance(axes, 0);
        double sigma = Math.max(MIN_SIGMA_METRES, Math.sqrt(variance));
        double step = Signal.usualStep(times);
        if (!(step * times.length > 2 * USUAL_MEMORY_SECONDS) && sigma < assumed) {
            return new GpsNoise(assumed, USUAL_MEMORY_SECONDS, sigma);
        }
        double change = Spread.sigmaOf(axes.stream()
                .flatMapToDouble(
                        errors -> IntStream.range(1, errors.length).mapToDouble(i -> errors[i] - errors[i - 1])));
        double correlation = 1 - change * change / (2 * sigma * sigma);

        double memory = correlation > 0 && step > 0 ? -step / Math.log(Math.min(correlation, 0.999)) : 0;
        // A receiver that smooths its fixes changes less from one to the next than its memory would suggest.
        int lag = 1;
        while (lag * step < USUAL_MEMORY_SECONDS && covariance(axes, lag) > variance / Math.E) {
            lag++;
        }
        return new GpsNoise(sigma, memory > 0 ? Math.min(memory, lag * step) : 0, sigma / 20);
    }

    /** How far a receiver with a short memory wanders about its mean at these times, in metres along one axis. */
    static double wanderWithin(double[] times, double assumed) {
        double unshared = 0;
        for (double one : times) {
            for (double other : times) {
                unshared += 1 - Math.exp(-Math.abs(one - other) / SHORT_MEMORY_SECONDS);
            }
        }
        return assumed * Math.sqrt(unshared) / times.length;
    }

    private static double covariance(List<double[]> axes, int lag) {
        return axes.stream()
                .flatMapToDouble(
                        errors -> IntStream.range(lag, errors.length).mapToDouble(i -> errors[i] * errors[i - lag]))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
    }

    /** Without what may be the map's drift: the part of a large error that wanders more slowly than a receiver's. */
    GpsNoise withoutDrift(double assumed) {
        double shrunk = wander * Math.sqrt(Math.min(1, SHORT_MEMORY_SECONDS / memory));
        return wander > assumed && memory > SHORT_MEMORY_SECONDS
                ? new GpsNoise(Math.max(assumed, shrunk), SHORT_MEMORY_SECONDS, white)
                : this;
    }

    /** What a Kalman filter does not foresee of each error, in sigmas; 0 for a NaN. These are independent. */
    double[] innovations(double[] times, double[] errors) {
        double[] innovations = new double[errors.length];
        double mean = 0;
        double variance = 0;
        for (int i = 0; i < errors.length; i++) {
            // Time runs back where another recording begins.
            double kept = i > 0 && times[i] > times[i - 1] ? Math.exp((times[i - 1] - times[i]) / memory) : 0;
            mean *= kept;
            variance = kept * kept * variance + (1 - kept * kept) * wander * wander;
            if (!Double.isNaN(errors[i])) {
                double total = variance + white * white;
                innovations[i] = (errors[i] - mean) / Math.sqrt(total);
                mean += variance / total * (errors[i] - mean);
                variance *= white * white / total;
            }
        }
        return innovations;
    }

    /** The sigma of independent fixes, {@code step} seconds apart, that would tell as much of a slow drift. */
    double independentSigma(double step) {
        double kept = Math.exp(-step / memory);
        return Math.hypot(white, wander * Math.sqrt((1 + kept) / (1 - kept)));
    }
}

package dev.loupe.song;

import dev.loupe.toolkit.Ransac;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** One-point RANSAC on the ratios of the ranges at which two reconstructions have the same points. */
record ScaleRatio(List<Double> ratios) implements Ransac.Estimator<Double> {
    private static final double TOLERANCE = 0.08;
    private static final int SAMPLES = 50;

    /** The mean ratio of the largest group that agrees. */
    Optional<Ransac.Consensus<Double>> consensus(long seed) {
        return new Ransac(TOLERANCE, SAMPLES, SAMPLES, seed).run(this, Optional.empty());
    }

    @Override
    public int size() {
        return ratios.size();
    }

    @Override
    public int sampleSize() {
        return 1;
    }

    @Override
    public List<Double> fit(int[] sample) {
        return List.of(ratios.get(sample[0]));
    }

    @Override
    public double squaredError(Double ratio, int datum) {
        return Math.pow(Math.log(ratios.get(datum) / ratio), 2);
    }

    @Override
    public Double refine(Double ratio, int[] inliers) {
        return Arrays.stream(inliers).mapToDouble(ratios::get).average().orElse(ratio);
    }
}

package dev.loupe.loops;

import dev.loupe.api.math.Quantiles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** FAB-MAP's filter over places: a motion prior, the likelihoods, and the chance that the place is new. */
final class PlacePosterior {
    private static final double NEW_PLACE_PRIOR = 0.9;
    /** Of the belief in a known place, this share moves on to its neighbours in the sequence, and the rest anywhere. */
    private static final double MOTION_SHARE = 0.8;

    private static final int MAX_STEP_PLACES = 2;
    /** A place counts as the best one again if its likeness to that is this share of the query's. */
    private static final double MIN_LIKENESS_SHARE = 0.6;

    private static final int SAME_PLACE_RADIUS = 3;
    /** Fewer other places than this say nothing about how well a new one would fit. */
    private static final int MIN_SAMPLES = 5;

    /** The likeliest place, and the log-odds that the query shows it. */
    record Verdict(int place, double logOdds) {}

    private double[] belief = new double[0];

    /**
     * Weighs a query against the eligible places.
     *
     * @param samples how many of the index's first places are training samples, which stand for a new place
     */
    Optional<Verdict> update(FabMapIndex index, int samples, BitSet query, IntPredicate eligible) {
        double[] likelihoods = index.logLikelihoods(query);
        int[] open = IntStream.range(samples, index.size()).filter(eligible).toArray();
        double[] before = belief;
        belief = new double[index.size()];
        if (open.length == 0) {
            return Optional.empty();
        }
        double[] priors = priors(before, open, index.size());
        IntToDoubleFunction weight = place -> likelihoods[place] + Math.log(priors[place]);
        int best = Arrays.stream(open)
                .boxed()
                .max(Comparator.comparingDouble(weight::applyAsDouble))
                .orElseThrow();
        IntPredicate same = samePlaceAs(best, index, likelihoods);
        // The run's other places are samples too, and the only ones when the model is learnt from the run.
        int[] others = IntStream.concat(IntStream.range(0, samples), Arrays.stream(open))
                .filter(same.negate())
                .toArray();
        if (others.length < MIN_SAMPLES) {
            return Optional.empty();
        }
        double newPrior = 1 - Arrays.stream(priors).sum();
        double unseen = Math.log(newPrior / others.length)
                + logSum(Arrays.stream(others).mapToDouble(place -> likelihoods[place]));
        double here = logSum(Arrays.stream(open).filter(same).mapToDouble(weight));
        double elsewhere = logSum(DoubleStream.concat(
                DoubleStream.of(unseen),
                Arrays.stream(open).filter(same.negate()).mapToDouble(weight)));
        double total = logSum(DoubleStream.of(here, elsewhere));
        Arrays.stream(open).forEach(place -> belief[place] = Math.exp(weight.applyAsDouble(place) - total));
        return Optional.of(new Verdict(best, here - elsewhere));
    }

    private static double[] priors(double[] before, int[] open, int size) {
        double[] priors = new double[size];
        double anywhere = (1 - NEW_PLACE_PRIOR)
                * (1 - MOTION_SHARE * Arrays.stream(before).sum())
                / open.length;
        for (int place : open) {
            double near = Arrays.stream(
                            before,
                            Math.min(before.length, Math.max(0, place - MAX_STEP_PLACES)),
                            Math.min(before.length, place + MAX_STEP_PLACES + 1))
                    .sum();
            priors[place] = anywhere + MOTION_SHARE * near / (2 * MAX_STEP_PLACES + 1);
        }
        return priors;
    }

    /** Each visit to a place adds an entry. Counted apart, they would split its probability until none is accepted. */
    private static IntPredicate samePlaceAs(int best, FabMapIndex index, double[] likelihoods) {
        double[] likeness = index.logLikelihoods(index.wordsOf(best));
        double least =
                Quantiles.median(likeness) + MIN_LIKENESS_SHARE * (likelihoods[best] - Quantiles.median(likelihoods));
        return place -> Math.abs(place - best) <= SAME_PLACE_RADIUS || likeness[place] >= least;
    }

    private static double logSum(DoubleStream logs) {
        double[] values = logs.toArray();
        double highest = Arrays.stream(values).max().orElseThrow();
        return highest
                + Math.log(Arrays.stream(values)
                        .map(value -> Math.exp(value - highest))
                        .sum());
    }
}

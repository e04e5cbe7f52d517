package dev.loupe.toolkit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Finds the model that most of the data agrees with. Errors beyond the threshold all cost the same (MSAC). */
public final class Ransac {
    private static final double CONFIDENCE = 0.999;
    private static final int POLISH_ROUNDS = 4;

    /** Under preemption, the worse half of the models is dropped after each block of data. */
    private static final int PREEMPTION_BLOCK_SIZE = 40;

    /**
     * What is to be estimated, over data numbered from 0.
     *
     * @param <M> the model
     */
    public interface Estimator<M> {
        /** How many data there are. */
        int size();

        /** How many data fix a model. */
        int sampleSize();

        /** Draws a sample of different data. */
        default int[] sample(SplittableRandom random) {
            int[] sample = new int[sampleSize()];
            for (int drawn = 0; drawn < sample.length; ) {
                sample[drawn] = random.nextInt(0, size());
                int first = 0;
                while (sample[first] != sample[drawn]) {
                    first++;
                }
                drawn += first == drawn ? 1 : 0;
            }
            return sample;
        }

        /** The models that fit a sample; none if it is degenerate. */
        List<M> fit(int[] sample);

        /** In the threshold's unit, squared. */
        double squaredError(M model, int datum);

        /** Whether a model, judged more cheaply than by its errors, cannot cost less than {@code best}. */
        default boolean isHopeless(M model, double limit, double best) {
            return false;
        }

        /** A better fit to the inliers. */
        M refine(M model, int[] inliers);
    }

    /** The best model, with the inliers' root-mean-square error and the number of samples tried. */
    public record Consensus<M>(M model, BitSet inliers, double rmsError, int samples) {}

    private final double limit;
    private final int minSamples;
    private final int maxSamples;
    private final long seed;
    private final boolean preemptive;

    /** At least {@code minSamples} are drawn, since a sample of noisy inliers need not give a good model. */
    public Ransac(double threshold, int minSamples, int maxSamples, long seed) {
        this(threshold, minSamples, maxSamples, seed, false);
    }

    /** Nister's scheme of fixed cost: all models are made first, and compete over the data in random order. */
    public static Ransac preemptive(double threshold, int samples, long seed) {
        return new Ransac(threshold, samples, samples, seed, true);
    }

    private Ransac(double threshold, int minSamples, int maxSamples, long seed, boolean preemptive) {
        this.preemptive = preemptive;
        this.limit = threshold * threshold;
        this.minSamples = Math.min(minSamples, maxSamples);
        this.maxSamples = maxSamples;
        this.seed = seed;
    }

    /** Empty unless some model has more inliers than a sample holds. A {@code prior} is the first model to be tried. */
    public <M> Optional<Consensus<M>> run(Estimator<M> estimator, Optional<M> prior) {
        if (estimator.size() <= estimator.sampleSize()) {
            return Optional.empty();
        }
        SplittableRandom random = new SplittableRandom(31 * seed + estimator.size());
        if (preemptive) {
            return compete(estimator, prior, random);
        }
        int[] all = IntStream.range(0, estimator.size()).toArray();
        M best = prior.orElse(null);
        double bestCost =
                best == null ? Double.POSITIVE_INFINITY : cost(estimator, best, all, Double.POSITIVE_INFINITY);
        int needed = best == null ? maxSamples : samplesNeeded(estimator, best);
        int samples = 0;
        for (; samples < needed; samples++) {
            for (M model : estimator.fit(estimator.sample(random))) {
                double cost =
                        estimator.isHopeless(model, limit, bestCost) ? bestCost : cost(estimator, model, all, bestCost);
                if (cost < bestCost) {
                    best = model;
                    bestCost = cost;
                    needed = samplesNeeded(estimator, model);
                }
            }
        }
        return best == null ? Optional.empty() : polish(estimator, best, samples);
    }

    private record Entrant<M>(M model, double cost) {}

    private <M> Optional<Consensus<M>> compete(Estimator<M> estimator, Optional<M> prior, SplittableRandom random) {
        List<Entrant<M>> field = new ArrayList<>();
        prior.ifPresent(model -> field.add(new Entrant<>(model, 0)));
        for (int n = 0; n < maxSamples; n++) {
            estimator.fit(estimator.sample(random)).forEach(model -> field.add(new Entrant<>(model, 0)));
        }
        int count = Math.min(estimator.size(), 16 * PREEMPTION_BLOCK_SIZE);
        int[] order = random.ints(0, estimator.size()).distinct().limit(count).toArray();
        for (int first = 0; first < count && field.size() > 1; first += PREEMPTION_BLOCK_SIZE) {
            int[] block = Arrays.copyOfRange(order, first, Math.min(count, first + PREEMPTION_BLOCK_SIZE));
            field.replaceAll(old ->
                    new Entrant<>(old.model, old.cost + cost(estimator, old.model, block, Double.POSITIVE_INFINITY)));
            field.sort(Comparator.comparingDouble(Entrant::cost));
            field.subList((field.size() + 1) / 2, field.size()).clear();
        }
        return field.isEmpty() ? Optional.empty() : polish(estimator, field.get(0).model, maxSamples);
    }

    private <M> Optional<Consensus<M>> polish(Estimator<M> estimator, M rough, int samples) {
        M model = rough;
        BitSet inliers = inliers(estimator, model);
        for (int round = 0; round < POLISH_ROUNDS && inliers.cardinality() > estimator.sampleSize(); round++) {
            model = estimator.refine(model, inliers.stream().toArray());
            BitSet before = inliers;
            inliers = inliers(estimator, model);
            if (inliers.equals(before)) {
                break;
            }
        }
        if (inliers.cardinality() <= estimator.sampleSize()) {
            return Optional.empty();
        }
        M polished = model;
        double meanSquare = inliers.stream()
                .mapToDouble(i -> estimator.squaredError(polished, i))
                .average()
                .orElseThrow();
        return Optional.of(new Consensus<>(polished, inliers, Math.sqrt(meanSquare), samples));
    }

    private <M> double cost(Estimator<M> estimator, M model, int[] data, double giveUpAt) {
        double cost = 0;
        for (int n = 0; n < data.length && cost < giveUpAt; n++) {
            double error = estimator.squaredError(model, data[n]);
            cost += error < limit ? error : limit;
        }
        return cost;
    }

    private <M> BitSet inliers(Estimator<M> estimator, M model) {
        BitSet inliers = new BitSet(estimator.size());
        for (int i = 0; i < estimator.size(); i++) {
            inliers.set(i, estimator.squaredError(model, i) < limit);
        }
        return inliers;
    }

    private <M> int samplesNeeded(Estimator<M> estimator, M model) {
        double clean =
                Math.pow((double) inliers(estimator, model).cardinality() / estimator.size(), estimator.sampleSize());
        double needed = Math.log(1 - CONFIDENCE) / Math.log1p(-Math.max(clean, 1e-12));
        return (int) Math.max(minSamples, Math.min(maxSamples, Math.ceil(needed)));
    }
}

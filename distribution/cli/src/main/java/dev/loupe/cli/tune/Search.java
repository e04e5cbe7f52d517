package dev.loupe.cli.tune;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Looks for the least of a noisy function on a unit cube. Half of its tries are a Latin hypercube, and the rest lie
 * ever closer round the best so far. The same answers give the same tries, so an interrupted search can be resumed.
 */
final class Search {
    /** Tries that do not wait for each other's answers, and so can share a cluster. */
    private static final int BATCH = 4;

    private static final int ELITE = 3;
    private static final double FIRST_SPREAD = 0.18;
    private static final double LAST_SPREAD = 0.07;

    /** The width of the kernel by which neighbours vouch for a try, on each axis. */
    private static final double NEIGHBOURHOOD = 0.12;

    private record Try(double[] place, double loss) {}

    private final int dimensions;
    private final Random random = new Random(0);
    private final List<Try> tries = new ArrayList<>();

    private Search(int dimensions) {
        this.dimensions = dimensions;
    }

    /** The places that it has tried, the best first. */
    static List<double[]> run(int dimensions, int count, Function<List<double[]>, double[]> losses) {
        Search search = new Search(dimensions);
        int first = (count + 1) / 2;
        search.tryAll(search.hypercube(first), losses);
        while (search.tries.size() < count) {
            double spread =
                    FIRST_SPREAD + (LAST_SPREAD - FIRST_SPREAD) * (search.tries.size() - first) / (count - first);
            List<double[]> best = search.ranked();
            search.tryAll(
                    IntStream.range(0, Math.min(BATCH, count - search.tries.size()))
                            .mapToObj(n -> search.near(best.get(n % Math.min(ELITE, best.size())), spread))
                            .toList(),
                    losses);
        }
        return search.ranked();
    }

    private void tryAll(List<double[]> places, Function<List<double[]>, double[]> losses) {
        double[] answers = losses.apply(places);
        IntStream.range(0, answers.length).forEach(n -> tries.add(new Try(places.get(n), answers[n])));
    }

    private List<double[]> hypercube(int count) {
        List<double[]> places =
                Stream.generate(() -> new double[dimensions]).limit(count).toList();
        List<Integer> cells = new ArrayList<>(IntStream.range(0, count).boxed().toList());
        for (int axis = 0; axis < dimensions; axis++) {
            Collections.shuffle(cells, random);
            for (int n = 0; n < count; n++) {
                places.get(n)[axis] = (cells.get(n) + random.nextDouble()) / count;
            }
        }
        return places;
    }

    private double[] near(double[] centre, double spread) {
        return Arrays.stream(centre)
                .map(value -> Math.max(0, Math.min(1, value + spread * random.nextGaussian())))
                .toArray();
    }

    /** By the mean rank of a try and its neighbours, so that one lucky run among bad ones does not lead. */
    private List<double[]> ranked() {
        double[] ranks = tries.stream()
                .mapToDouble(one ->
                        tries.stream().filter(other -> other.loss < one.loss).count())
                .toArray();
        ToDoubleFunction<Try> smoothed = one -> {
            double sum = 0;
            double weights = 0;
            for (int n = 0; n < ranks.length; n++) {
                double[] place = tries.get(n).place;
                double squared = IntStream.range(0, dimensions)
                        .mapToDouble(axis -> Math.pow(place[axis] - one.place[axis], 2))
                        .sum();
                double weight = Math.exp(-squared / (2 * NEIGHBOURHOOD * NEIGHBOURHOOD));
                sum += weight * ranks[n];
                weights += weight;
            }
            return sum / weights;
        };
        return tries.stream()
                .sorted(Comparator.comparingDouble(smoothed))
                .map(Try::place)
                .toList();
    }
}

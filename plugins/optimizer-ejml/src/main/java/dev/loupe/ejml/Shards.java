package dev.loupe.ejml;

import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.plugin.RunContext;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Divides a bundle problem's points among jobs. The division depends on the problem alone, and sums are taken in its
 * order, so the result is the same with any number of threads.
 */
final class Shards {
    /** A problem with fewer observations, such as a tracker's window, is solved before jobs would pay. */
    private static final int MIN_OBSERVATIONS = 10_000;

    private static final int COUNT = 4;

    /** Work on the points from {@code first} to just before {@code end}. */
    @FunctionalInterface
    interface Work {
        double on(int shard, int first, int end);
    }

    private final RunContext context;
    private final int[] bounds;

    Shards(BundleProblem problem, BundleObservations observations, RunContext context) {
        int pointCount = problem.pointCount();
        this.context = context;
        long total = observations.first(pointCount);
        // Intrinsics more than double the work.
        long work = problem.intrinsics().isEmpty() ? total : 2 * total;
        bounds = new int[1 + (work < MIN_OBSERVATIONS ? 1 : COUNT)];
        int point = 0;
        for (int shard = 1; shard < count(); shard++) {
            while (observations.first(point) < total * shard / count()) {
                point++;
            }
            bounds[shard] = point;
        }
        bounds[count()] = pointCount;
    }

    int count() {
        return bounds.length - 1;
    }

    /** Does the work on every shard, and adds up what it returns. */
    double sum(Work work) {
        List<RunContext.Job<Double>> jobs = IntStream.range(1, count())
                .mapToObj(shard ->
                        context.start("adjustShards", () -> work.on(shard, bounds[shard], bounds[shard + 1])))
                .toList();
        double sum = work.on(0, 0, bounds[1]);
        // Other threads take jobs from the front, so the last is the likeliest to be left for this one.
        for (int job = jobs.size() - 1; job >= 0; job--) {
            sum += jobs.get(job).join();
        }
        return sum;
    }
}

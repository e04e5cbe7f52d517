package dev.loupe.features;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The nearest descriptor inside the gate, if it is near enough and clearly nearer than the second. */
@Part(name = "ratio", doc = "The nearest descriptor inside the gate, if it is clearly nearer than the second.")
final class RatioMatcher implements dev.loupe.api.feature.Matcher {
    /** One corner found on two scales lies within so many of its pixels, and is no rival to itself. */
    private static final double SAME_CORNER = 2.5;

    record Options(
            @Option(
                    value = "0.1875",
                    min = 0,
                    max = 1,
                    doc = "The largest distance; for binary descriptors, the share of bits that differ.")
            double maxDistance,

            @Option(
                    value = "0.85",
                    min = 0.1,
                    max = 1,
                    doc = "The largest ratio of the best distance to the second best.")
            double ratio) {}

    private final Options options;

    @Inject
    RatioMatcher(Options options) {
        this.options = options;
    }

    @Override
    public Matches match(Descriptors queries, Features candidates, Gate gate) {
        Search search = new Search(queries, candidates, gate);
        int[] candidateOfQuery = new int[queries.size()];
        int[] claimant = new int[candidates.size()];
        float[] claimedAt = new float[candidates.size()];
        Arrays.fill(candidateOfQuery, -1);
        Arrays.fill(claimant, -1);
        for (int query = 0; query < queries.size(); query++) {
            int best = search.best(query);
            if (best >= 0 && (claimant[best] < 0 || search.bestDistance < claimedAt[best])) {
                if (claimant[best] >= 0) {
                    candidateOfQuery[claimant[best]] = -1;
                }
                candidateOfQuery[query] = best;
                claimant[best] = query;
                claimedAt[best] = search.bestDistance;
            }
        }
        return Matches.of(candidateOfQuery);
    }

    /** One call's scratch space. */
    private final class Search {
        private final Descriptors queries;
        private final Features candidates;
        private final Gate gate;
        private final @Nullable BearingGrid grid;
        private final int[] nearby;
        private final int[] all;
        private final float[] distances;
        private float bestDistance;

        Search(Descriptors queries, Features candidates, Gate gate) {
            this.queries = queries;
            this.candidates = candidates;
            this.gate = gate;
            grid = gate.hasWindow() ? new BearingGrid(candidates) : null;
            all = IntStream.range(0, candidates.size()).toArray();
            nearby = new int[all.length];
            distances = new float[candidates.size()];
        }

        /** The query's partner, or -1. */
        int best(int query) {
            int count = all.length;
            if (grid == null) {
                System.arraycopy(all, 0, nearby, 0, count);
            } else {
                count = grid.near(gate.centre(query), gate.radius(query), nearby);
            }
            count = gate.admit(query, candidates, nearby, count);
            if (count == 0) {
                return -1;
            }
            queries.distances(query, candidates.descriptors(), nearby, count, distances);
            int best = 0;
            for (int n = 1; n < count; n++) {
                best = distances[n] < distances[best] ? n : best;
            }
            bestDistance = distances[best];
            if (bestDistance > options.maxDistance()) {
                return -1;
            }
            float rival = (float) (bestDistance / options.ratio());
            for (int n = 0; n < count; n++) {
                if (distances[n] <= rival && n != best && !isSameCorner(nearby[best], nearby[n])) {
                    return -1;
                }
            }
            return nearby[best];
        }

        private boolean isSameCorner(int a, int b) {
            return candidates.bearing(a).distanceTo(candidates.bearing(b))
                    <= SAME_CORNER * Math.max(candidates.sigma(a), candidates.sigma(b));
        }
    }
}

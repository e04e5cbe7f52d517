package dev.loupe.features;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Picks each query's nearest descriptor from a shortlist, if it is near enough and clearly nearer than the second. */
final class NearestMatches {
    /** Nearer candidates are one corner found on two scales, which is no rival to itself. */
    private static final double SAME_CORNER_PIXELS = 2.5;

    /** In radians. A window wider than this holds more candidates than a whole band. */
    private static final double MAX_WINDOW_RADIANS = 0.25;

    /** The candidates worth comparing with a query. */
    @FunctionalInterface
    interface Shortlist {
        /** Writes each once, and returns how many. */
        int fill(int query, int[] candidates);

        /** All that a gate could admit. */
        static Shortlist of(Features candidates, Gate gate) {
            if (gate.hasBand() && !(gate.hasWindow() && gate.radius(0) < MAX_WINDOW_RADIANS)) {
                return new EpipolarPencil(candidates, gate);
            }
            if (gate.hasWindow()) {
                BearingGrid grid = new BearingGrid(candidates);
                return (query, listed) -> grid.near(gate.centre(query), gate.radius(query), listed);
            }
            int[] all = IntStream.range(0, candidates.size()).toArray();
            return (query, listed) -> {
                System.arraycopy(all, 0, listed, 0, all.length);
                return all.length;
            };
        }
    }

    private final Descriptors queries;
    private final Features candidates;
    private final double maxDistance;
    private final double ratio;
    private final int[] listed;
    private final float[] distances;
    private float bestDistance;

    NearestMatches(Descriptors queries, Features candidates, double maxDistance, double ratio) {
        this.queries = queries;
        this.candidates = candidates;
        this.maxDistance = maxDistance;
        this.ratio = ratio;
        listed = new int[candidates.size()];
        distances = new float[candidates.size()];
    }

    /** A candidate that several queries want goes to the nearest. */
    Matches find(Shortlist shortlist, Gate gate) {
        int[] candidateOfQuery = new int[queries.size()];
        int[] claimant = new int[candidates.size()];
        float[] claimedAt = new float[candidates.size()];
        Arrays.fill(candidateOfQuery, -1);
        Arrays.fill(claimant, -1);
        for (int query = 0; query < queries.size(); query++) {
            int best = best(query, gate.admit(query, candidates, listed, shortlist.fill(query, listed)));
            if (best >= 0 && (claimant[best] < 0 || bestDistance < claimedAt[best])) {
                if (claimant[best] >= 0) {
                    candidateOfQuery[claimant[best]] = -1;
                }
                candidateOfQuery[query] = best;
                claimant[best] = query;
                claimedAt[best] = bestDistance;
            }
        }
        return Matches.of(candidateOfQuery);
    }

    /** The query's partner among the first {@code count} listed, or -1. */
    private int best(int query, int count) {
        if (count == 0) {
            return -1;
        }
        queries.distances(query, candidates.descriptors(), listed, count, distances);
        int best = 0;
        for (int n = 1; n < count; n++) {
            best = distances[n] < distances[best] ? n : best;
        }
        bestDistance = distances[best];
        if (bestDistance > maxDistance) {
            return -1;
        }
        float rival = (float) (bestDistance / ratio);
        for (int n = 0; n < count; n++) {
            if (distances[n] <= rival && n != best && !isSameCorner(listed[best], listed[n])) {
                return -1;
            }
        }
        return listed[best];
    }

    private boolean isSameCorner(int a, int b) {
        return candidates.bearing(a).distanceTo(candidates.bearing(b))
                <= SAME_CORNER_PIXELS * Math.max(candidates.sigma(a), candidates.sigma(b));
    }
}

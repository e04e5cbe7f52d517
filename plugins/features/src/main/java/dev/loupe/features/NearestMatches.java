package dev.loupe.features;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import java.util.stream.IntStream;

/** Picks each query's nearest descriptor from a shortlist, if it is near enough and clearly nearer than the second. */
record NearestMatches(Descriptors queries, Features candidates, double maxDistance, double ratio) {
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

    /** A candidate that several queries want goes to the nearest. */
    Matches find(Shortlist shortlist, Gate gate) {
        int[] listed = new int[candidates.size()];
        float[] distances = new float[candidates.size()];
        int[] candidateOfQuery = Matches.NONE.candidateOfQuery(queries.size());
        int[] claimant = Matches.NONE.candidateOfQuery(candidates.size());
        float[] claimedAt = new float[candidates.size()];
        for (int query = 0; query < queries.size(); query++) {
            int count = gate.admit(query, candidates, listed, shortlist.fill(query, listed));
            int place = count == 0 ? -1 : best(query, listed, count, distances);
            int best = place < 0 ? -1 : listed[place];
            if (best >= 0 && (claimant[best] < 0 || distances[place] < claimedAt[best])) {
                if (claimant[best] >= 0) {
                    candidateOfQuery[claimant[best]] = -1;
                }
                candidateOfQuery[query] = best;
                claimant[best] = query;
                claimedAt[best] = distances[place];
            }
        }
        return Matches.of(candidateOfQuery);
    }

    /** Measures the distances to the first {@code count} listed, and returns the partner's place among them, or -1. */
    private int best(int query, int[] listed, int count, float[] distances) {
        queries.distances(query, candidates.descriptors(), listed, count, distances);
        int best = 0;
        for (int n = 1; n < count; n++) {
            best = distances[n] < distances[best] ? n : best;
        }
        if (distances[best] > maxDistance) {
            return -1;
        }
        float rival = (float) (distances[best] / ratio);
        for (int n = 0; n < count; n++) {
            if (distances[n] <= rival && n != best && !isSameCorner(listed[best], listed[n])) {
                return -1;
            }
        }
        return best;
    }

    private boolean isSameCorner(int a, int b) {
        return candidates.bearing(a).distanceTo(candidates.bearing(b))
                <= SAME_CORNER_PIXELS * Math.max(candidates.sigma(a), candidates.sigma(b));
    }
}

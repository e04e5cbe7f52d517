package dev.loupe.checks;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.RayError;
import java.util.stream.IntStream;

/**
 * What two keyframes' features say of their poses, when they are matched with no help from those. A match counts if its
 * neighbours in one picture are its neighbours in the other, which needs neither a lens nor a rigid scene.
 *
 * @param count how many matches count
 * @param coverage the share of the first picture's textured area in which they lie
 * @param misfit their median error under the map's poses, in their sigmas
 * @param misfitRadians the same as an angle
 */
record FreshMatches(int count, double coverage, double misfit, double misfitRadians) {
    /** The default matcher. It is lenient, since the neighbours weed out false matches. */
    static final String MATCHER = "{\"type\": \"ratio\", \"maxDistance\": 0.3, \"ratio\": 0.85}";

    private static final int MIN_CONTRADICTING = 30;
    private static final int MAX_QUERIES = 600;
    private static final int NEIGHBOURS = 6;
    private static final int MIN_COMMON_NEIGHBOURS = 4;
    /** Of the picture's diagonal. */
    private static final double MAX_NEIGHBOUR_DISTANCE = 0.12;

    /** Above this, the matches do not fit the poses. A rolling shutter alone stays below it. */
    private static final double MAX_MISFIT_SIGMAS = 4;

    static FreshMatches of(LargestMap largest, int first, int second, Matcher matcher) {
        MapView map = largest.map();
        Features all = map.keyframe(first).features();
        Features others = map.keyframe(second).features();
        if (all.size() == 0 || others.size() == 0) {
            return new FreshMatches(0, 0, 0, 0);
        }
        int stride = (all.size() + MAX_QUERIES - 1) / MAX_QUERIES;
        int[] queries =
                IntStream.iterate(0, i -> i < all.size(), i -> i + stride).toArray();
        Matches found = matcher.match(all.select(queries).descriptors(), others, Gate.none())
                .withQueries(query -> queries[query]);
        Matches matches = coherent(found, all, others);

        double range = largest.sceneRange(first);
        double inverseRange = range > 0 ? 1 / range : 0;
        PoseProblem problem = new PoseProblem(matches.size());
        for (int m = 0; m < matches.size(); m++) {
            int i = matches.query(m);
            int j = matches.candidate(m);
            double sigma = Math.max(all.sigma(i), others.sigma(j));
            problem.addRay(others.bearing(j), sigma, all.bearing(i), inverseRange, inverseRange);
        }
        Pose secondFromFirst = map.worldFromKeyframe(second)
                .rigid()
                .inverse()
                .times(map.worldFromKeyframe(first).rigid());
        RayError error = new RayError();
        double misfit = Math.sqrt(Quantiles.median(matches.size(), m -> error.linearise(secondFromFirst, problem, m)));
        double textured = new Neighbours(all, all.size(), i -> i).cells();
        return new FreshMatches(
                matches.size(),
                new Neighbours(all, matches.size(), matches::query).cells() / textured,
                misfit,
                misfit * Quantiles.median(matches.size(), problem::sigma));
    }

    boolean fitPoses() {
        return !(misfit > MAX_MISFIT_SIGMAS);
    }

    boolean contradictPoses(double minCoverage) {
        return count >= MIN_CONTRADICTING && coverage >= minCoverage && !fitPoses();
    }

    private static Matches coherent(Matches matches, Features first, Features second) {
        Neighbours here = new Neighbours(first, matches.size(), matches::query);
        Neighbours there = new Neighbours(second, matches.size(), matches::candidate);
        return matches.filter(m -> {
            int[] others = there.of(m, NEIGHBOURS, 0, MAX_NEIGHBOUR_DISTANCE);
            int common = 0;
            for (int neighbour : here.of(m, NEIGHBOURS, 0, MAX_NEIGHBOUR_DISTANCE)) {
                for (int other : others) {
                    common += other == neighbour ? 1 : 0;
                }
            }
            return common >= MIN_COMMON_NEIGHBOURS;
        });
    }
}

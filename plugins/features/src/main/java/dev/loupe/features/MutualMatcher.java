package dev.loupe.features;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.Shared;
import jakarta.inject.Inject;
import java.util.Arrays;

@Part(name = "mutual", doc = "Mutual nearest neighbours inside the gate, by brute force.")
final class MutualMatcher implements Matcher {
    private static final double MAX_BRIEF_DISTANCE = 0.125;

    record Options(
            @Option(
                    value = "-1",
                    min = -1,
                    max = 1,
                    doc =
                            "The largest distance; for binary descriptors, the share of bits that differ. A negative one follows the descriptor: 0.125 for brief, and more where unrelated points lie farther apart.")
            double maxDistance,

            @Option(value = "brief", doc = "The descriptor that the largest distance follows.") @Shared
            Descriptor descriptor) {}

    private final double maxDistance;

    @Inject
    MutualMatcher(Options options) {
        maxDistance = DistanceScale.limit(options.maxDistance(), MAX_BRIEF_DISTANCE, options.descriptor());
    }

    @Override
    public Matches match(Descriptors queries, Features candidates, Gate gate) {
        NearestMatches.Shortlist shortlist = NearestMatches.Shortlist.of(candidates, gate);
        int[] listed = new int[candidates.size()];
        float[] distances = new float[candidates.size()];
        int[] nearestCandidate = Matches.NONE.candidateOfQuery(queries.size());
        int[] nearestQuery = Matches.NONE.candidateOfQuery(candidates.size());
        float limit = Math.nextUp((float) maxDistance);
        float[] nearestAt = new float[candidates.size()];
        Arrays.fill(nearestAt, limit);
        for (int query = 0; query < queries.size(); query++) {
            int count = gate.admit(query, candidates, listed, shortlist.fill(query, listed));
            queries.distances(query, candidates.descriptors(), listed, count, distances);
            float least = limit;
            for (int n = 0; n < count; n++) {
                if (distances[n] < least) {
                    least = distances[n];
                    nearestCandidate[query] = listed[n];
                }
                if (distances[n] < nearestAt[listed[n]]) {
                    nearestAt[listed[n]] = distances[n];
                    nearestQuery[listed[n]] = query;
                }
            }
        }
        Matches forward = Matches.of(nearestCandidate);
        return forward.filter(m -> nearestQuery[forward.candidate(m)] == forward.query(m));
    }
}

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

@Part(name = "ratio", doc = "The nearest descriptor inside the gate, if it is clearly nearer than the second.")
final class RatioMatcher implements Matcher {
    private static final double MAX_BRIEF_DISTANCE = 0.1875;

    record Options(
            @Option(
                    value = "-1",
                    min = -1,
                    max = 1,
                    doc =
                            "The largest distance; for binary descriptors, the share of bits that differ. A negative one follows the descriptor: 0.1875 for brief, and more where unrelated points lie farther apart.")
            double maxDistance,

            @Option(
                    value = "0.85",
                    min = 0.1,
                    max = 1,
                    doc = "The largest ratio of the best distance to the second best.")
            double ratio,

            @Option(value = "brief", doc = "The descriptor that the largest distance follows.") @Shared
            Descriptor descriptor) {}

    private final double ratio;
    private final double maxDistance;

    @Inject
    RatioMatcher(Options options) {
        maxDistance = DistanceScale.limit(options.maxDistance(), MAX_BRIEF_DISTANCE, options.descriptor());
        ratio = options.ratio();
    }

    @Override
    public Matches match(Descriptors queries, Features candidates, Gate gate) {
        NearestMatches.Shortlist shortlist = NearestFloats.serves(candidates.descriptors(), gate)
                ? new NearestFloats(queries, candidates.descriptors())
                : NearestMatches.Shortlist.of(candidates, gate);
        return new NearestMatches(queries, candidates, maxDistance, ratio).find(shortlist, gate);
    }
}

package dev.loupe.features;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import jakarta.inject.Inject;

@Part(name = "ratio", doc = "The nearest descriptor inside the gate, if it is clearly nearer than the second.")
record RatioMatcher(Options options) implements Matcher {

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

    @Inject
    RatioMatcher {}

    @Override
    public Matches match(Descriptors queries, Features candidates, Gate gate) {
        NearestMatches.Shortlist shortlist = NearestFloats.serves(candidates.descriptors(), gate)
                ? new NearestFloats(queries, candidates.descriptors())
                : NearestMatches.Shortlist.of(candidates, gate);
        return new NearestMatches(queries, candidates, options.maxDistance(), options.ratio()).find(shortlist, gate);
    }
}

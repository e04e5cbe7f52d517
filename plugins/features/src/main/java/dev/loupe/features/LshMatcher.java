package dev.loupe.features;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

@Part(name = "lsh", doc = "Locality-sensitive hashing of binary descriptors: fast with no gate, and approximate.")
final class LshMatcher implements Matcher {
    record Options(
            @Option(value = "0.25", min = 0, max = 1, doc = "The largest share of bits that may differ.")
            double maxDistance,

            @Option(
                    value = "0.85",
                    min = 0.1,
                    max = 1,
                    doc = "The largest ratio of the best distance to the second best.")
            double ratio,

            @Option(value = "16", min = 1, max = 64, doc = "The hash tables; more find more matches.")
            int tables,

            @Option(value = "10", min = 1, max = 20, doc = "The bits of a key; more are faster, and find fewer.")
            int keyBits,

            @Option(value = "true", doc = "Keep only matches that are also the nearest the other way round.")
            boolean mutual) {}

    private final Options options;
    private final long seed;

    @Inject
    @SuppressWarnings("UnusedVariable") // Taking the descriptor is how a part states what it needs of it.
    LshMatcher(Options options, RunContext context, @Needs(Capability.BINARY_DESCRIPTORS) Descriptor descriptor) {
        this.options = options;
        this.seed = context.seed();
    }

    @Override
    public Matches match(Descriptors queries, Features candidates, Gate gate) {
        SplittableRandom random = new SplittableRandom(seed);
        int[][] keyBits = new int[options.tables()][];
        for (int table = 0; table < keyBits.length; table++) {
            IntStream bits = random.ints(0, Long.SIZE * queries.length());
            keyBits[table] = bits.distinct().limit(options.keyBits()).toArray();
        }
        Descriptors rows = candidates.descriptors();
        Matches forward = new NearestMatches(queries, candidates, options.maxDistance(), options.ratio())
                .find(new HashTables(rows, queries, keyBits), gate);
        if (!options.mutual()) {
            return forward;
        }
        HashTables backward = new HashTables(queries, rows, keyBits);
        int[] rivals = new int[queries.size()];
        return forward.filter(m -> {
            int candidate = forward.candidate(m);
            float own = rows.distance(candidate, queries, forward.query(m));
            return Arrays.stream(rivals, 0, backward.fill(candidate, rivals))
                    .noneMatch(rival -> rows.distance(candidate, queries, rival) < own
                            && gate.admit(rival, candidates, new int[] {candidate}, 1) == 1);
        });
    }
}

package dev.loupe.loops;

import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.plugin.DefaultPart;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopCloser;
import dev.loupe.api.slam.LoopVerifier;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/** Drops the drifted pose in favour of the old map's. What came before the loop stays as it is, behind a firewall. */
@Part(name = "causal", doc = "Jumps to the old map's pose and scale at a verified loop, and rewrites no history.")
final class CausalCloser implements LoopCloser {
    record Options(
            RevisitFinder.Options finding,

            @Option(
                    value = "60",
                    min = 1,
                    max = 10_000,
                    doc = "How many of the nearest keyframes count as neighbours, and not as a loop.")
            int neighbours) {}

    private final MapStore store;
    private final RevisitFinder finder;

    @Inject
    CausalCloser(Options options, MapStore store, @DefaultPart("pnp") LoopVerifier verifier) {
        this.store = store;
        finder = new RevisitFinder(store, verifier, options.finding(), options.neighbours());
    }

    @Override
    public IntPredicate eligible(Keyframe keyframe) {
        return finder.eligible(keyframe);
    }

    @Override
    public Optional<Loop> close(Keyframe keyframe, List<LoopCandidate> candidates) {
        return finder.find(keyframe, candidates).map(this::jump);
    }

    private Loop jump(Revisit revisit) {
        int first = revisit.keyframe();
        if (store.mapOf(first) == store.mapOf(revisit.matched())) {
            Similarity shift = store.worldFromKeyframe(revisit.matched())
                    .times(revisit.matchedFromKeyframe())
                    .times(store.worldFromKeyframe(first).inverse());
            store.firewall(first);
            Map<Integer, Similarity> poses = new TreeMap<>();
            for (int member : store.members(first)) {
                if (member >= first) {
                    poses.put(member, shift.times(store.worldFromKeyframe(member)));
                }
            }
            store.reposition(poses);
        }
        // The link makes the two visits neighbours, but no adjustment reaches across it into the past.
        store.link(new Link(revisit.matched(), first, revisit.matchedFromKeyframe(), Link.Kind.FIREWALL));
        return new Loop(first, revisit.matched());
    }
}

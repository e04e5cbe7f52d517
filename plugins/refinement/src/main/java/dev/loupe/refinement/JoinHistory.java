package dev.loupe.refinement;

import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopVerifier.Revisit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The joins that have been tried, and those that were refused. It lasts from a merge into its refinement. */
final class JoinHistory {
    private final Set<Loop> proposed = new HashSet<>();
    private final List<Refusal> refusals = new ArrayList<>();

    /** The keyframes round the two ends of a refused join. */
    private record Refusal(BitSet here, BitSet there) {
        boolean covers(int a, int b) {
            return (here.get(a) && there.get(b)) || (here.get(b) && there.get(a));
        }
    }

    /** Notes a pair, and says whether it is new. */
    boolean propose(Loop pair) {
        return proposed.add(pair);
    }

    /** To be called while the two maps are still apart. */
    void refuse(Join join, MapView map) {
        Refusal refusal = new Refusal(new BitSet(), new BitSet());
        for (Revisit revisit : join.revisits()) {
            Arrays.stream(map.neighbourhood(revisit.keyframe(), Join.MAX_KEYFRAMES))
                    .forEach(refusal.here()::set);
            Arrays.stream(map.neighbourhood(revisit.matched(), Join.MAX_KEYFRAMES))
                    .forEach(refusal.there()::set);
        }
        refusals.add(refusal);
    }

    /** Whether a revisit is between the same two places as a refused join. */
    boolean hasRefused(Revisit revisit) {
        return refusals.stream().anyMatch(refusal -> refusal.covers(revisit.keyframe(), revisit.matched()));
    }
}

package dev.loupe.loops;

import dev.loupe.api.feature.Matches;
import dev.loupe.api.slam.LoopCandidate;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The few places at which a frame is worth localising. */
final class PlaceCandidates {
    private static final int MAX_CANDIDATES = 3;

    private PlaceCandidates() {}

    /** The scores from {@code first} on are those of the places, counted from 0. */
    static List<LoopCandidate> of(double[] scores, int first, IntUnaryOperator keyframeOfPlace, IntPredicate eligible) {
        return best(scores, i -> i >= first && eligible.test(keyframeOfPlace.applyAsInt(i - first)), MAX_CANDIDATES)
                .map(i -> new LoopCandidate(keyframeOfPlace.applyAsInt(i - first), scores[i], Matches.NONE))
                .toList();
    }

    /** The indices of the highest scores that are eligible, the highest first. */
    static Stream<Integer> best(double[] scores, IntPredicate eligible, int count) {
        return IntStream.range(0, scores.length)
                .filter(eligible)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -scores[i]))
                .limit(count);
    }
}

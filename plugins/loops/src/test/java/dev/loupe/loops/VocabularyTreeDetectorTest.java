package dev.loupe.loops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VocabularyTreeDetectorTest {
    private static final int PLACES = 20;
    private static final int FEATURES = 200;

    private static final Matcher NEAR_ENOUGH =
            (queries, candidates, gate) -> Matches.of(IntStream.range(0, queries.size())
                    .map(q -> IntStream.range(0, candidates.size())
                            .filter(c -> queries.distance(q, candidates.descriptors(), c) < 0.15)
                            .findFirst()
                            .orElse(-1))
                    .toArray());

    private final Samples samples = new Samples(1);
    private final LoopDetector detector = new VocabularyTreeDetector(
            new VocabularyTreeDetector.Options(Optional.empty(), 10, 6, 100_000, 2, 0.15, 3),
            (image, keypoints) -> samples.descriptors(keypoints.size()),
            NEAR_ENOUGH,
            new FakeContext());
    private int nextId;

    private List<LoopCandidate> visit(Descriptors descriptors, IntPredicate eligible) {
        Features features = Samples.features(
                Stream.generate(samples::direction).limit(descriptors.size()).toList(), descriptors);
        return detector.detect(new Keyframe(nextId++, 0, 0, features), Optional.empty(), eligible);
    }

    private static Descriptors asFloats(Descriptors bits) {
        float[] values = new float[64 * bits.size()];
        IntStream.range(0, values.length)
                .forEach(i -> values[i] = (bits.word(i / 64, 0) >>> i % 64 & 1) == 0 ? 0.125f : -0.125f);
        return Descriptors.ofFloats(values, 64);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRevisitRanksItsPlaceFirstWithMatchesFromTheDirectIndex(boolean binary) {
        UnaryOperator<Descriptors> kind = binary ? UnaryOperator.identity() : VocabularyTreeDetectorTest::asFloats;
        List<Descriptors> places = Stream.generate(() -> samples.descriptors(FEATURES))
                .limit(PLACES)
                .toList();
        places.forEach(place -> visit(kind.apply(place), other -> false));
        // Place 2 helped to learn the vocabulary, and place 18 came after that.
        for (int place : new int[] {2, 18}) {
            LoopCandidate best = visit(kind.apply(samples.disturbed(places.get(place), 3)), other -> true)
                    .get(0);
            assertThat(best.keyframe()).isEqualTo(place);
            assertThat(best.matches().size()).isGreaterThan(FEATURES / 4);
            assertThat(best.matches()
                            .filter(m ->
                                    best.matches().query(m) != best.matches().candidate(m))
                            .size())
                    .isZero();
        }
        assertThat(visit(kind.apply(places.get(5)), other -> other != 5))
                .noneMatch(candidate -> candidate.keyframe() == 5);
    }

    @Test
    void emptyAndUniformKeyframesDoNoHarm() {
        Descriptors allAlike = samples.descriptors(1).select(new int[50]);
        assertThat(visit(samples.descriptors(0), other -> true)).isEmpty();
        assertThat(visit(allAlike, other -> true)).isEmpty();
        assertThat(visit(allAlike, other -> true))
                .extracting(LoopCandidate::keyframe)
                .containsExactly(1);
    }
}

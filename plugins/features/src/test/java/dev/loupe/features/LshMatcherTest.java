package dev.loupe.features;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.FakeContext;
import dev.loupe.testkit.Samples;
import java.util.List;
import org.junit.jupiter.api.Test;

class LshMatcherTest {
    private final Samples samples = new Samples(1);

    private static LshMatcher matcher(double ratio, boolean mutual) {
        return new LshMatcher(new LshMatcher.Options(0.25, ratio, 16, 10, mutual), new FakeContext(), null);
    }

    @Test
    void findsNearlyAllTruePairsAndNoOthers() {
        Features features = samples.features(2000);
        Matches matches =
                matcher(0.85, true).match(samples.disturbed(features.descriptors(), 35), features, Gate.none());
        assertThat(matches.size()).isGreaterThan(1900);
        assertThat(matches.filter(m -> matches.query(m) != matches.candidate(m)).size())
                .isZero();
        assertThat(matcher(0.85, true)
                        .match(samples.descriptors(500), features, Gate.none())
                        .size())
                .isZero();
    }

    @Test
    void aMatchMustHoldBothWays() {
        // Query 1 is nearest to candidate 1, but candidate 1 is nearer to query 0, which prefers candidate 0.
        Descriptors queries = Descriptors.ofBits(new long[] {0, 0, 0, 0, 0xFFF, 0, 0, 0}, 4);
        Features candidates = Samples.features(
                List.of(new Vec3(1, 0, 1), new Vec3(0, 1, 1)),
                Descriptors.ofBits(new long[] {0, 0, 0, 0, 0xF, 0, 0, 0}, 4));
        assertThat(matcher(0.85, false).match(queries, candidates, Gate.none()).candidateOfQuery(2))
                .containsExactly(0, 1);
        assertThat(matcher(0.85, true).match(queries, candidates, Gate.none()).candidateOfQuery(2))
                .containsExactly(0, -1);
    }

    @Test
    void obeysTheGate() {
        Features features = Samples.features(List.of(new Vec3(1, 0, 1)), samples.descriptors(1));
        assertThat(matcher(0.85, true)
                        .match(features.descriptors(), features, Gate.window(new double[] {0, 0, 1}, 0.5))
                        .size())
                .isZero();
        assertThat(matcher(0.85, true)
                        .match(features.descriptors(), features, Gate.window(new double[] {0, 0, 1}, 1))
                        .size())
                .isOne();
    }
}

package dev.loupe.features;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class RatioMatcherTest {
    private final RatioMatcher matcher = new RatioMatcher(new RatioMatcher.Options(0.2, 0.85, null));

    @Property(seed = "1", tries = 40)
    void aWindowFindsExactlyWhatLiesInItAnywhereOnTheSphere(
            @ForAll long seed, @ForAll @DoubleRange(min = 0.01, max = 2) double radius) {
        Samples samples = new Samples(seed);
        Features features = samples.features(300);
        double[] centres = new double[3 * features.size()];
        IntStream.range(0, features.size())
                .forEach(i -> samples.bearing(features.bearing(i), radius).store(centres, i));
        Matches matches =
                matcher.match(samples.disturbed(features.descriptors(), 20), features, Gate.window(centres, radius));
        int[] inside = IntStream.range(0, features.size())
                .filter(i -> Vec3.at(centres, i).dot(features.bearing(i)) >= Math.cos(radius))
                .toArray();
        assertThat(IntStream.range(0, matches.size()).map(matches::query).toArray())
                .containsExactly(inside);
        assertThat(IntStream.range(0, matches.size()).map(matches::candidate).toArray())
                .containsExactly(inside);
    }

    @Test
    void twinsAreAmbiguousUnlessTheyAreOneCornerOrTheBandPartsThem() {
        Descriptors one = new Samples(1).descriptors(1);
        Descriptors twins = one.select(new int[] {0, 0});
        Features apart = Samples.features(List.of(new Vec3(0, 0.2, 1), new Vec3(0.2, 0, 1)), twins);
        assertThat(matcher.match(one, apart, Gate.none()).size()).isZero();
        assertThat(matcher.match(
                                one,
                                Samples.features(List.of(new Vec3(0, 0, 1), new Vec3(0.002, 0, 1)), twins),
                                Gate.none())
                        .size())
                .isOne();
        Gate band = Gate.none()
                .withinBand(
                        Samples.features(List.of(new Vec3(0, 0, 1)), one),
                        new Pose(Rotation.IDENTITY, new Vec3(1, 0, 0)),
                        2);
        assertThat(matcher.match(one, apart, band).candidate(0)).isOne();
    }

    @Test
    void aCandidateGoesToItsNearestQueryAndStrangersGetNothing() {
        Samples samples = new Samples(2);
        Features feature = samples.features(1);
        List<Descriptors> rows = List.of(
                samples.disturbed(feature.descriptors(), 30),
                samples.disturbed(feature.descriptors(), 5),
                samples.descriptors(1));
        Matches matches = matcher.match(feature.descriptors().gather(3, rows::get, i -> 0), feature, Gate.none());
        assertThat(matches.size()).isOne();
        assertThat(matches.query(0)).isOne();
    }

    @Test
    void onlyCandidatesInsideAWindowAreEverDescribed() {
        List<Integer> described = new ArrayList<>();
        Features features = Samples.features(
                List.of(new Vec3(1, 0, 1), new Vec3(0, 0, 1), new Vec3(0, 1, 1)),
                Descriptors.onDemand(3, 4, (row, words, offset) -> described.add(row)));
        matcher.match(new Samples(1).descriptors(1), features, Gate.window(new double[] {0, 0, 1}, 0.1));
        assertThat(described).containsExactly(1);
    }
}

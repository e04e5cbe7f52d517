package dev.loupe.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What every matcher must do, shown on binary descriptors. Extend it in a test class. */
@ExtendWith(StatesRule.class)
public abstract class MatcherContract {
    private static final int COUNT = 300;

    private final Samples samples = new Samples(1);
    private final Features candidates = samples.features(COUNT);
    /** Query i is candidate i, a little changed. */
    private final Descriptors queries = samples.disturbed(candidates.descriptors(), 6);

    protected MatcherContract() {}

    protected abstract dev.loupe.api.feature.Matcher matcher();

    private static List<List<Integer>> pairs(Matches matches) {
        return IntStream.range(0, matches.size())
                .mapToObj(m -> List.of(matches.query(m), matches.candidate(m)))
                .toList();
    }

    @Test
    void pairsNearCopiesAndHardlyAnyStrangers() {
        assertThat(pairs(matcher().match(queries, candidates, Gate.none())))
                .hasSizeGreaterThan(COUNT * 9 / 10)
                .allMatch(pair -> pair.get(0).equals(pair.get(1)));
        assertThat(pairs(matcher().match(samples.descriptors(COUNT), candidates, Gate.none())))
                .hasSizeLessThan(COUNT / 20);
    }

    @Test
    void staysInsideTheWindows() {
        double[] centres = new double[3 * COUNT];
        IntStream.range(0, COUNT)
                .forEach(i -> candidates.bearing(i).times(i % 2 == 0 ? 1 : -1).store(centres, i));
        assertThat(pairs(matcher().match(queries, candidates, Gate.window(centres, 0.2))))
                .hasSizeGreaterThan(COUNT * 4 / 10)
                .allMatch(pair -> pair.get(0) % 2 == 0);
    }

    @Test
    void staysInsideTheEpipolarBands() {
        List<Vec3> points = new ArrayList<>();
        for (int i = 0; i < COUNT; i++) {
            points.add(i % 2 == 0 ? candidates.bearing(i).times(9).minus(new Vec3(1, 0, 0)) : samples.direction());
        }
        Features earlier = Samples.features(points, queries);
        Gate bands = Gate.none().withinBand(earlier, new Pose(Rotation.IDENTITY, new Vec3(1, 0, 0)), 2);
        assertThat(pairs(matcher().match(queries, candidates, bands)))
                .hasSizeGreaterThan(COUNT * 4 / 10)
                .allMatch(pair -> bands.admit(pair.get(0), candidates, new int[] {pair.get(1)}, 1) == 1);
    }

    @Test
    void usesNoCandidateTwice() {
        int[] eachTwice = IntStream.range(0, COUNT).map(i -> i / 2).toArray();
        Descriptors twins = samples.disturbed(candidates.descriptors().select(eachTwice), 6);
        assertThat(pairs(matcher().match(twins, candidates, Gate.none())))
                .map(pair -> pair.get(1))
                .doesNotHaveDuplicates();
    }

    @Test
    void bearsEmptySetsAndGivesOneAnswerOnAnyThread() {
        dev.loupe.api.feature.Matcher matcher = matcher();
        assertThat(pairs(matcher.match(samples.descriptors(0), candidates, Gate.none())))
                .isEmpty();
        assertThat(pairs(matcher.match(queries, samples.features(0), Gate.none())))
                .isEmpty();
        Views.assertOneAnswer(() -> pairs(matcher.match(queries, candidates, Gate.none())));
    }
}

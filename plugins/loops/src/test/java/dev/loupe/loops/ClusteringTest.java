package dev.loupe.loops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.testkit.Samples;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ClusteringTest {

    @Property(seed = "1", tries = 50)
    void aBinaryCentreIsTheMajorityAndATieGoesToTheFirstMember(@ForAll @IntRange(min = 1, max = 70) int count) {
        Descriptors data = new Samples(count).descriptors(count);

        Descriptors centre = Clustering.centres(data, IntStream.range(0, count).toArray(), 1, new SplittableRandom(1));

        for (int bit = 0; bit < Long.SIZE * data.length(); bit++) {
            int place = bit;
            long votes = IntStream.range(0, count)
                            .map(row -> 2 * bit(data, row, place))
                            .sum()
                    + bit(data, 0, bit);
            assertThat(bit(centre, 0, bit)).isEqualTo(votes > count ? 1 : 0);
        }
    }

    private static int bit(Descriptors data, int row, int bit) {
        return (int) (data.word(row, bit / Long.SIZE) >>> (bit % Long.SIZE)) & 1;
    }
}

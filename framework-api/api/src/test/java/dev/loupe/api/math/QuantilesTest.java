package dev.loupe.api.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class QuantilesTest {
    @Test
    void aFunctionsValuesAreSortedAndInterpolated() {
        assertThat(Quantiles.median(4, i -> 10 - i * i)).isEqualTo(7.5);
        assertThat(Quantiles.of(5, i -> -i, 0.25)).isEqualTo(-3);
        assertThat(Quantiles.median(0, i -> 1)).isNaN();
    }

    @Property(seed = "1")
    void eachRankIsWhereSortingPutsIt(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] values = random.ints(65, 0, 1 + random.nextInt(99))
                .mapToDouble(n -> n == 7 ? Double.NaN : n)
                .toArray();
        double[] sorted = Arrays.stream(values).sorted().toArray();
        double[] ranks = IntStream.range(0, 64)
                .mapToDouble(rank -> Quantiles.of(values, rank / 64.0))
                .toArray();
        assertThat(ranks).containsExactly(Arrays.copyOf(sorted, 64));
        assertThat(new double[] {Quantiles.of(values, 10.5 / 64)}).containsExactly((sorted[10] + sorted[11]) / 2);
    }
}

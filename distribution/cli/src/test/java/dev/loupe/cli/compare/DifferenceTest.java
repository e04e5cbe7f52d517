package dev.loupe.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DifferenceTest {
    private static final double FAILED = Double.POSITIVE_INFINITY;

    private static double[] losses(double... values) {
        return values;
    }

    @Test
    void aDifferenceCountsOnlyBeyondTheSpreadOfTheSeeds() {
        assertThat(Difference.of(losses(10, 11, 12), losses(5, 6, 5.5))).isEqualTo(Difference.BETTER);
        assertThat(Difference.of(losses(5, 6, 5.5), losses(10, 11, 12))).isEqualTo(Difference.WORSE);
        assertThat(Difference.of(losses(2, 38, 9), losses(4, 5, 6))).isEqualTo(Difference.NOISE);
        assertThat(Difference.of(losses(2), losses(38))).isEqualTo(Difference.UNTESTED);
    }

    @Test
    void seedsThatDoNotMatterAndFailuresAreJudgedToo() {
        assertThat(Difference.of(losses(1, 1), losses(1.001, 1.001))).isEqualTo(Difference.NOISE);
        assertThat(Difference.of(losses(1, 1), losses(2, 2))).isEqualTo(Difference.WORSE);
        assertThat(Difference.of(losses(1, 1.1, 1.2), losses(FAILED, FAILED, FAILED)))
                .isEqualTo(Difference.WORSE);
        assertThat(Difference.of(losses(FAILED, FAILED), losses(FAILED, FAILED)))
                .isEqualTo(Difference.NOISE);
    }

    @Test
    void equalSettingsAreSeldomCalledDifferent() {
        Random random = new Random(1);
        Supplier<double[]> seeds = () -> DoubleStream.generate(() -> Math.exp(0.3 * random.nextGaussian()))
                .limit(4)
                .toArray();
        assertThat(Stream.generate(() -> Difference.of(seeds.get(), seeds.get()))
                        .limit(400))
                .filteredOn(answer -> answer != Difference.NOISE)
                .hasSizeBetween(5, 30);
    }
}

package dev.loupe.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class QuarticTest {
    /** The product of x^2 + a x + b and x^2 + c x + d. */
    private static double[] product(double a, double b, double c, double d) {
        return new double[] {b * d, a * d + b * c, b + d + a * c, a + c, 1};
    }

    private static double[] sortedRoots(double[] quartic) {
        return Arrays.stream(Quartic.realRoots(quartic)).sorted().toArray();
    }

    @Property(seed = "1")
    void findsFourRealRootsOrTwo(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] x = IntStream.range(0, 4)
                .mapToDouble(i -> i - 2 + 0.9 * random.nextDouble())
                .toArray();
        assertThat(sortedRoots(product(-x[0] - x[1], x[0] * x[1], -x[2] - x[3], x[2] * x[3])))
                .containsExactly(x, within(1e-9));
        assertThat(sortedRoots(product(-x[0] - x[3], x[0] * x[3], x[1], 1)))
                .containsExactly(new double[] {x[0], x[3]}, within(1e-9));
    }

    @Test
    void bearsOneWithNoOddTermsNoRootsOrAFarRoot() {
        assertThat(sortedRoots(product(0, -4, 0, 9))).containsExactly(new double[] {-2, 2}, within(1e-9));
        assertThat(sortedRoots(product(0, 1, 1, 1))).isEmpty();
        assertThat(sortedRoots(product(-3, 2, 1e4, -3e4))).hasSize(4).contains(new double[] {1, 2}, within(1e-6));
    }
}

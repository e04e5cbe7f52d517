package dev.loupe.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScaleSmootherTest {
    @Test
    void followsADriftThroughNoiseGapsAndParkedCars() {
        Random random = new Random(1);
        List<double[]> votes = IntStream.range(0, 200)
                .mapToObj(k -> k % 2 == 0 || (k > 90 && k < 110)
                        ? new double[0]
                        : new double[] {0.0005 * k + 0.02 * random.nextGaussian() + (k % 7 == 0 ? 0.6 : 0)})
                .toList();
        double[] wander = new double[200];
        Arrays.fill(wander, 0.003);
        double[] course = ScaleSmoother.solve(votes, wander, OptionalDouble.empty());
        for (int k = 1; k < course.length; k++) {
            assertThat(course[k]).isCloseTo(0.0005 * k, within(0.02));
            assertThat(course[k]).isCloseTo(course[k - 1], within(0.002));
        }
    }

    @Test
    void withNoVoteASettledScaleStays() {
        assertThat(ScaleSmoother.solve(
                        Collections.nCopies(3, new double[0]), new double[] {0.01, 0.01, 0.01}, OptionalDouble.of(0.4)))
                .containsOnly(0.4);
    }
}

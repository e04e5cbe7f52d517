package dev.loupe.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.testkit.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RansacTest {
    /** The common value of some numbers. */
    private record Level(double[] data) implements Ransac.Estimator<Double> {
        @Override
        public int size() {
            return data.length;
        }

        @Override
        public int sampleSize() {
            return 1;
        }

        @Override
        public List<Double> fit(int[] sample) {
            return List.of(data[sample[0]]);
        }

        @Override
        public double squaredError(Double model, int datum) {
            return Math.pow(model - data[datum], 2);
        }

        @Override
        public Double refine(Double model, int[] inliers) {
            return Arrays.stream(inliers).mapToDouble(i -> data[i]).average().orElse(model);
        }
    }

    @Property(seed = "1", tries = 50)
    void bothSchemesFindAThirdOfInliersWhateverThePrior(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Level level = new Level(IntStream.range(0, 300)
                .mapToDouble(i -> i % 3 == 0 ? samples.uniform(4.9, 5.1) : samples.uniform(10, 500))
                .toArray());
        for (Ransac ransac : List.of(new Ransac(0.5, 40, 200, seed), Ransac.preemptive(0.5, 64, seed))) {
            Ransac.Consensus<Double> found =
                    ransac.run(level, Optional.of(100.0)).orElseThrow();
            assertThat(found.model()).isCloseTo(5, within(0.03));
            assertThat(found.inliers().stream()).hasSize(100).allMatch(i -> i % 3 == 0);
            assertThat(ransac.run(level, Optional.of(100.0))).contains(found);
        }
    }

    @Test
    void cleanDataStopTheSamplingEarly() {
        assertThat(new Ransac(0.5, 4, 1000, 1)
                        .run(new Level(new double[50]), Optional.empty())
                        .orElseThrow()
                        .samples())
                .isEqualTo(4);
    }
}

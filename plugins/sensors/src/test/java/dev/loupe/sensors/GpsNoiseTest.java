package dev.loupe.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GpsNoiseTest {
    @Test
    void aWanderingErrorIsRecognisedAndLeavesIndependentInnovations() {
        Random random = new Random(1);
        double[] times = IntStream.range(0, 20_000).asDoubleStream().toArray();
        double kept = Math.exp(-0.1);
        double[] errors = DoubleStream.iterate(
                        0, last -> kept * last + 3 * Math.sqrt(1 - kept * kept) * random.nextGaussian())
                .limit(times.length)
                .toArray();
        errors[7] = Double.NaN;
        GpsNoise noise = GpsNoise.of(times, List.of(errors), 1);
        assertThat(noise.wander()).isCloseTo(3, within(0.2));
        assertThat(noise.memory()).isCloseTo(10, within(1.5));
        double[] innovations = noise.innovations(times, errors);
        assertThat(Spread.sigmaOf(Arrays.stream(innovations))).isCloseTo(1, within(0.06));
        assertThat(IntStream.range(1, times.length)
                        .mapToDouble(i -> innovations[i] * innovations[i - 1])
                        .average()
                        .orElseThrow())
                .isCloseTo(0, within(0.05));
    }
}

package dev.loupe.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class DenseFitTest {
    @Test
    void findsTheUnknownsAndTheirSigmasAndLeavesOneThatNothingMeasures() {
        DenseFit fit =
                new DenseFit(3, x -> new double[] {(Math.exp(x[0]) - 2) / 0.1, (x[1] - 1) / 0.5, (x[1] - 2) / 0.5});

        assertThat(fit.values()).containsExactly(new double[] {Math.log(2), 1.5, 0}, within(1e-4));
        assertThat(fit.sigmas()[0]).isCloseTo(0.05, within(1e-4));
        assertThat(fit.sigmas()[1]).isCloseTo(0.5 / Math.sqrt(2), within(1e-4));
        assertThat(fit.sigmas()[2]).isGreaterThan(1e3);
    }
}

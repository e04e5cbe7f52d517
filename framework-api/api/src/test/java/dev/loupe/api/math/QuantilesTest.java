package dev.loupe.api.math;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class QuantilesTest {
    @Test
    void aFunctionsValuesAreSortedAndInterpolated() {
        assertThat(Quantiles.median(4, i -> 10 - i * i)).isEqualTo(7.5);
        assertThat(Quantiles.of(5, i -> -i, 0.25)).isEqualTo(-3);
        assertThat(Quantiles.median(0, i -> 1)).isNaN();
    }
}

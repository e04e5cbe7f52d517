package dev.loupe.api.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DecimalsTest {
    @Property(seed = "1")
    void roundsAsTheShortestDigitsDo(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int decimals = random.nextInt(10);
        double tie = (random.nextInt(-9999, 9999) + 0.5) / Math.pow(10, decimals);
        for (double value :
                new double[] {tie, Math.nextUp(tie), random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-9, 15))}) {
            assertThat(Decimals.fixed(value, decimals))
                    .isEqualTo(BigDecimal.valueOf(value)
                            .setScale(decimals, RoundingMode.HALF_EVEN)
                            .toPlainString());
        }
    }

    @Test
    void writesNoNegativeZeroAndRefusesWhatIsNotFinite() {
        assertThat(Decimals.fixed(-1e-9, 3)).isEqualTo("0.000");
        assertThatThrownBy(() -> Decimals.fixed(Double.NaN, 3)).isInstanceOf(NumberFormatException.class);
    }
}

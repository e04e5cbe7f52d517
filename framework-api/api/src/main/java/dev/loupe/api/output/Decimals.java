package dev.loupe.api.output;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Numbers as text for files, the same in every locale. */
public final class Decimals {
    private Decimals() {}

    /**
     * Rounds half to even, and writes no exponent.
     *
     * @throws NumberFormatException if the value is not finite, so that none reaches a file
     */
    public static String fixed(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .toPlainString();
    }
}

package dev.loupe.api.output;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Numbers as text for files, the same in every locale. */
public final class Decimals {
    /** Below this size, a scaled value is off by less than the margin. */
    private static final double MAX_QUICK = 1e12;

    private static final double TIE_MARGIN = 1e-3;

    private Decimals() {}

    /**
     * Rounds half to even, and writes no exponent.
     *
     * @throws NumberFormatException if the value is not finite, so that none reaches a file
     */
    public static String fixed(double value, int decimals) {
        // Finding a double's shortest digits is slow, and they matter only near a tie.
        double scaled = value * Math.pow(10, decimals);
        double whole = Math.rint(scaled);
        if (decimals >= 0 && Math.abs(scaled) < MAX_QUICK && Math.abs(scaled - whole) < 0.5 - TIE_MARGIN) {
            return BigDecimal.valueOf((long) whole, decimals).toPlainString();
        }
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .toPlainString();
    }
}

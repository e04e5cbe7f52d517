package dev.loupe.io.output;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Numbers as text, the same in every locale. */
final class Numbers {
    private Numbers() {}

    /** Throws for a number that is not finite, so that none reaches a file. */
    static String fixed(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .toPlainString();
    }

    static String row(double... values) {
        return Arrays.stream(values).mapToObj(value -> fixed(value, 9)).collect(Collectors.joining(" "));
    }
}

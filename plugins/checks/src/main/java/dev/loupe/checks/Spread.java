package dev.loupe.checks;

import java.util.stream.IntStream;

/** Samples that keep a check's cost bounded. */
final class Spread {
    private Spread() {}

    /** At most {@code most} indices below {@code size}: evenly, and with both ends. */
    static IntStream over(int size, int most) {
        int count = Math.min(size, most);
        return IntStream.range(0, count).map(n -> (int) ((size - 1L) * n / Math.max(1, count - 1)));
    }
}

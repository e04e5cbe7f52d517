package dev.loupe.api.verdict;

import java.util.Locale;

/** How far a result can be trusted, from the best to the worst. */
public enum Grade {
    /** No check found a fault. */
    GOOD,
    /** Some or all of it may be wrong. */
    DOUBTFUL,
    /** There is no usable trajectory. */
    FAILED;

    /** As the console and the files write it. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}

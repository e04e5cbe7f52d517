package dev.loupe.exporters;

import dev.loupe.api.output.RunResult;
import dev.loupe.api.verdict.Grade;

/** What a format with room for a comment says of a result. */
final class Remarks {
    private Remarks() {}

    /** A line that begins with {@code mark}. A good result has none, so that the simplest of readers still reads it. */
    static String verdict(RunResult result, String mark) {
        return result.verdict()
                .filter(verdict -> verdict.grade() != Grade.GOOD)
                .map(verdict -> mark + " Loupe's verdict: " + verdict.inBrief() + "\n")
                .orElse("");
    }
}

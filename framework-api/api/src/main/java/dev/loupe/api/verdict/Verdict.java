package dev.loupe.api.verdict;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/**
 * How far a result can be trusted.
 *
 * @param reasons the gravest first; none for a good result
 */
public record Verdict(List<Reason> reasons) {
    public Verdict {
        reasons = reasons.stream()
                .distinct()
                .sorted(Comparator.comparing(Reason::grade).reversed())
                .toList();
    }

    public Grade grade() {
        return reasons.isEmpty() ? Grade.GOOD : reasons.get(0).grade();
    }

    /** The grade with the reasons' codes, on one line: {@code doubtful (several-maps, no-metres)}. */
    public String inBrief() {
        String codes = reasons.stream().map(Reason::code).distinct().collect(Collectors.joining(", ", " (", ")"));
        return grade().key() + (reasons.isEmpty() ? "" : codes);
    }
}

package dev.loupe.cli.batch;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import dev.loupe.api.verdict.Grade;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The grades of tasks, as their tables write them. */
public final class Grades {
    private Grades() {}

    /** Empty for a result of an older Loupe. */
    public static String of(JsonNode summary) {
        return summary.at("/verdict/grade").asText();
    }

    public static boolean isGood(String grade) {
        return grade.equals(Grade.GOOD.key());
    }

    /** Such as {@code 2 good, 1 failed}. */
    public static String counted(List<Map<String, String>> rows) {
        Multiset<String> grades = HashMultiset.create(Lists.transform(rows, row -> row.getOrDefault("grade", "")));
        return Stream.concat(Stream.of(Grade.values()).map(Grade::key), Stream.of(""))
                .filter(grades::contains)
                .map(grade -> grades.count(grade) + " " + (grade.isEmpty() ? "with no grade" : grade))
                .collect(Collectors.joining(", "));
    }
}

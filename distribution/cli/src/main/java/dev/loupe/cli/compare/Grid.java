package dev.loupe.cli.compare;

import dev.loupe.api.input.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The combinations of the values that {@code --set} lists. */
public final class Grid {
    private Grid() {}

    /** Each combination is a list of {@code PATH=VALUE}. A path that is given twice has the values of both. */
    public static List<List<String>> combinations(List<String> assignments) {
        Map<String, Set<String>> values = new LinkedHashMap<>();
        for (String assignment : assignments) {
            int equals = assignment.indexOf('=');
            if (equals < 1) {
                throw new InputException(
                        "--set " + assignment + ": expected PATH=A,B, such as detector.threshold=10,20");
            }
            values.computeIfAbsent(assignment.substring(0, equals), path -> new LinkedHashSet<>())
                    .addAll(split(assignment.substring(equals + 1)));
        }
        if (values.containsKey("seed")) {
            throw new InputException("--set seed: use --seeds N");
        }
        return com.google.common.collect.Lists.cartesianProduct(values.entrySet().stream()
                .map(path -> path.getValue().stream()
                        .map(value -> path.getKey() + "=" + value)
                        .toList())
                .toList());
    }

    /** At the commas that lie outside JSON's brackets and quotes. */
    private static List<String> split(String text) {
        List<String> values = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (java.util.regex.MatchResult sign : Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|[\\[\\]{},]")
                .matcher(text)
                .results()
                .toList()) {
            depth += sign.group().matches("[\\[{]") ? 1 : sign.group().matches("[\\]}]") ? -1 : 0;
            if (depth == 0 && sign.group().equals(",")) {
                values.add(text.substring(start, sign.start()));
                start = sign.end();
            }
        }
        values.add(text.substring(start));
        return values;
    }
}

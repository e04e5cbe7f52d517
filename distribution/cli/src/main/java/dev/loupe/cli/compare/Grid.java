package dev.loupe.cli.compare;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimap;
import dev.loupe.api.input.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The combinations of the values that {@code --set} lists. */
public final class Grid {
    private static final Pattern STRING_OR_SIGN = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|[\\[\\]{},]");

    private Grid() {}

    /** Each combination is a list of {@code PATH=VALUE}. A path that is given twice has the values of both. */
    public static List<List<String>> combinations(List<String> assignments) {
        Multimap<String, String> choices = LinkedHashMultimap.create();
        for (String assignment : assignments) {
            int equals = assignment.indexOf('=');
            if (equals < 1) {
                throw new InputException(
                        "--set " + assignment + ": expected PATH=A,B, such as detector.threshold=10,20");
            }
            String path = assignment.substring(0, equals);
            for (String value : split(assignment.substring(equals + 1))) {
                choices.put(path, path + "=" + value);
            }
        }
        if (choices.containsKey("seed")) {
            throw new InputException("--set seed: use --seeds N");
        }
        return Lists.cartesianProduct(
                choices.asMap().values().stream().map(List::copyOf).toList());
    }

    /** At the commas that lie outside JSON's brackets and quotes. */
    private static List<String> split(String text) {
        List<String> values = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (MatchResult sign : STRING_OR_SIGN.matcher(text).results().toList()) {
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

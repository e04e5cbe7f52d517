package dev.loupe.runtime.internal.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Help with a name that is not known. */
public final class Names {
    private static final int MAX_LISTED_NAMES = 16;

    private Names() {}

    /** The end of a message: the valid names, nearest first, and a guess if one is close. */
    public static String suggest(String wrong, Collection<String> valid) {
        if (valid.isEmpty()) {
            return "; there are none to choose from";
        }
        List<String> nearest = valid.stream()
                .distinct()
                .sorted(Comparator.comparingInt(name -> distance(wrong, name)))
                .limit(MAX_LISTED_NAMES)
                .toList();
        boolean close = distance(wrong, nearest.get(0)) <= Math.max(2, wrong.length() / 3);
        return (close ? "; did you mean '" + nearest.get(0) + "'?" : ".") + " Valid names, nearest first: "
                + String.join(", ", nearest);
    }

    private static int distance(String a, String b) {
        return LevenshteinDistance.getDefaultInstance().apply(a.toLowerCase(Locale.ROOT), b.toLowerCase(Locale.ROOT));
    }
}

package dev.loupe.testkit;

import dev.loupe.api.input.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Damages a text in seeded ways, for testing that a parser copes. */
public final class Mutations {
    private static final List<String> PIECES =
            List.of("| |\n|\t|,|:|-|#|\"|[|]|{|}|<|>|*|&|.|0|-1|1e999|1e300|99999999999|NaN|null|true|x|\u00E9|[]|{}"
                    .split("\\|", -1));
    private static final Pattern TOKEN = Pattern.compile("[\\w.+-]+|[^\\w.+-]");

    private Mutations() {}

    /** One to three changes: a word or sign replaced or added, a stretch removed or doubled, or the end cut off. */
    public static String of(String text, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> tokens = TOKEN.matcher(text)
                .results()
                .map(java.util.regex.MatchResult::group)
                .collect(Collectors.toCollection(ArrayList::new));
        for (int left = 1 + random.nextInt(3); left > 0 && !tokens.isEmpty(); left--) {
            int at = random.nextInt(tokens.size());
            List<String> stretch = tokens.subList(at, Math.min(tokens.size(), at + 1 + random.nextInt(12)));
            String piece = PIECES.get(random.nextInt(PIECES.size()));
            switch (random.nextInt(8)) {
                case 0 -> tokens.subList(at, tokens.size()).clear();
                case 1 -> stretch.clear();
                case 2 -> stretch.addAll(List.copyOf(stretch));
                case 3 -> tokens.add(at, piece);
                default -> tokens.set(at, piece);
            }
        }
        return String.join("", tokens);
    }

    /** Throws AssertionError unless the work ends, or throws an {@link InputException} that names the file. */
    public static void parsesOrExplains(String file, Runnable parse) {
        try {
            parse.run();
        } catch (InputException refusal) {
            if (!String.valueOf(refusal.getMessage()).contains(file)) {
                throw new AssertionError("the message does not name " + file, refusal);
            }
        } catch (RuntimeException e) {
            throw new AssertionError("no clear error for " + file, e);
        }
    }
}

package dev.loupe.runtime;

import java.util.List;

/** Has the places that some maps seem to share verified elsewhere, as on a cluster. See {@link Loupe#merge}. */
@FunctionalInterface
public interface JoinChecker {
    /**
     * One share of the work.
     *
     * @param maps those that it needs, by their places in the list that is being merged
     * @param question text that means something only to this version of Loupe
     */
    record Check(List<Integer> maps, String question) {}

    /** For each check, in order, what {@link Loupe#checkJoins} answers to it. */
    List<String> answer(List<Check> checks);
}

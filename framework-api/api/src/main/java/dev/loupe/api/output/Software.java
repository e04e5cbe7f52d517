package dev.loupe.api.output;

import java.util.List;

/**
 * The code that made a result.
 *
 * @param commit Loupe's, with {@code -dirty} if the checkout had changes; {@code unknown} if it was built without Git
 * @param plugins all that were loaded, by their ids
 */
public record Software(String version, String commit, List<Plugin> plugins) {
    /**
     * One plugin.
     *
     * @param sha256 of its jar or source file, followed by any libraries installed with it; empty if it has no file
     */
    public record Plugin(String id, String version, String sha256) {}
}

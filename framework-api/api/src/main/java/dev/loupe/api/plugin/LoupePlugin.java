package dev.loupe.api.plugin;

import java.util.List;
import java.util.Optional;

/**
 * A plugin jar's entry point, named in its {@code META-INF/services/dev.loupe.api.plugin.LoupePlugin}. The jar's
 * manifest gives {@code Plugin-Id} and {@code Plugin-Version}, and may give {@code Plugin-Requires} (the lowest Loupe
 * version) and {@code Plugin-Dependencies}. Its {@code pipelines/NAME.json} files become named pipelines. A plugin
 * that has taken over parts of another names it in {@code Plugin-Split-From}; an older jar of that one then keeps them.
 */
public interface LoupePlugin {
    /** The classes that carry {@link Part}. */
    List<Class<?>> parts();

    /** Why its parts cannot work on this machine, with the remedy. Asked only when one is chosen or listed. */
    default Optional<String> whyUnavailable() {
        return Optional.empty();
    }
}

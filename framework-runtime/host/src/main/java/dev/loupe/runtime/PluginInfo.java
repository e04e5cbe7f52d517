package dev.loupe.runtime;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.NullMarked;

/**
 * A plugin jar that was found.
 *
 * @param id the jar's name if it has no readable id
 * @param problem why it did not load
 */
@NullMarked
public record PluginInfo(String id, String version, String description, Path jar, Optional<String> problem) {}

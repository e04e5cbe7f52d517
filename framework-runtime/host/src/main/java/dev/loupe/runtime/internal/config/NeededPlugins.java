package dev.loupe.runtime.internal.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import dev.loupe.runtime.PluginInfo;
import dev.loupe.runtime.internal.plugin.Catalog;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.pf4j.DefaultVersionManager;

/** The plugins that a pipeline says it needs, each as {@code ID} or {@code ID@LOWEST_VERSION}. */
final class NeededPlugins {
    static final String KEY = "plugins";

    private static final Pattern ENTRY = Pattern.compile("([^@\\s]+)(?:@(\\d+\\.\\d+\\.\\d+))?");

    private final Map<String, Location> entries = new LinkedHashMap<>();

    /** A pipeline also needs those of the one that it extends. */
    void add(JsonNode list, Location at) {
        for (JsonNode entry : PartLists.items(list)) {
            if (!entry.isTextual() || !ENTRY.matcher(entry.asText()).matches()) {
                throw at.error("must list plugins as ID or ID@VERSION, such as [\"my-corners@1.2.0\"], not " + entry);
            }
            entries.putIfAbsent(entry.asText(), at);
        }
    }

    List<String> entries() {
        return List.copyOf(entries.keySet());
    }

    void requireIn(Catalog catalog) {
        entries.forEach((entry, at) -> whyMissing(entry, catalog).ifPresent(why -> {
            throw at.error("the pipeline needs the plugin " + why);
        }));
    }

    private static Optional<String> whyMissing(String entry, Catalog catalog) {
        List<String> parts = Splitter.on('@').splitToList(entry);
        String name = "'" + parts.get(0) + "'";
        Optional<PluginInfo> found = catalog.plugins().stream()
                .filter(plugin -> plugin.id().equals(parts.get(0)))
                .min(Comparator.comparing(plugin -> plugin.problem().isPresent()));
        if (found.isEmpty()) {
            return Optional.of(
                    name + ", which is not installed. Add it with 'loupe plugins install', or give --plugins");
        }
        if (found.get().problem().isPresent()) {
            return Optional.of(
                    name + ", which did not load: " + found.get().problem().get());
        }
        return parts.size() == 1 || isAtLeast(found.get().version(), parts.get(1))
                ? Optional.empty()
                : Optional.of(name + " " + parts.get(1) + " or later, and "
                        + found.get().version() + " is installed");
    }

    private static boolean isAtLeast(String version, String lowest) {
        try {
            return new DefaultVersionManager().compareVersions(version, lowest) >= 0;
        } catch (RuntimeException notSemantic) {
            return false;
        }
    }
}

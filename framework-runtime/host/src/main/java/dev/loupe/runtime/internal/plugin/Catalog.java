package dev.loupe.runtime.internal.plugin;

import com.google.common.base.Suppliers;
import com.google.common.hash.Hashing;
import com.google.common.io.ByteSource;
import com.google.common.io.MoreFiles;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.output.Software;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.LoupePlugin;
import dev.loupe.runtime.PluginInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The parts and pipelines of the plugins that loaded, and the reasons of those that did not. */
public final class Catalog {
    private final List<PartType> parts = new ArrayList<>();
    private final Map<String, TextFile> pipelines = new TreeMap<>();
    private final List<PluginInfo> plugins = new ArrayList<>();

    private final Map<String, List<LoupePlugin>> entryPoints = new HashMap<>();
    private final OpenParts open = new OpenParts();
    private final Supplier<List<Software.Plugin>> loaded = Suppliers.memoize(this::identify);

    /**
     * Adds all that a plugin provides, or nothing: then it throws IllegalArgumentException with the reason.
     *
     * @param splitFrom the plugin that once had its parts; those that an old jar of it still has are left out
     */
    public void add(
            PluginInfo plugin,
            List<LoupePlugin> entries,
            Map<String, TextFile> itsPipelines,
            Optional<String> splitFrom) {
        List<PartType> accepted = new ArrayList<>(parts);
        for (PartType part : entries.stream()
                .flatMap(entry -> entry.parts().stream())
                .flatMap(implementation -> PartType.of(plugin.id(), implementation).stream())
                .toList()) {
            Optional<String> rival = accepted.stream()
                    .filter(other -> other.label().equals(part.label()))
                    .map(PartType::plugin)
                    .findFirst();
            if (rival.isEmpty()) {
                accepted.add(part);
            } else if (!rival.equals(splitFrom)) {
                throw new IllegalArgumentException(
                        "its " + part.label() + " has the name of one in plugin '" + rival.get() + "'");
            }
        }
        for (String name : itsPipelines.keySet()) {
            if (pipelines.containsKey(name)) {
                throw new IllegalArgumentException("its pipeline '" + name + "' has the name of "
                        + pipelines.get(name).name());
            }
        }
        parts.addAll(accepted.subList(parts.size(), accepted.size()));
        pipelines.putAll(itsPipelines);
        entryPoints.put(plugin.id(), entries);
        plugins.add(plugin);
    }

    public Optional<String> whyUnavailable(String plugin) {
        return entryPoints.getOrDefault(plugin, List.of()).stream()
                .flatMap(entry -> entry.whyUnavailable().stream())
                .findFirst();
    }

    /** The parts outside any run that stay open until the plugins are unloaded: cameras and the readers of files. */
    public OpenParts open() {
        return open;
    }

    void addBroken(PluginInfo plugin) {
        plugins.add(plugin);
    }

    public List<PluginInfo> plugins() {
        return plugins.stream().sorted(Comparator.comparing(PluginInfo::id)).toList();
    }

    /** Their files are read when this is first asked. */
    public List<Software.Plugin> loaded() {
        return loaded.get();
    }

    private List<Software.Plugin> identify() {
        return plugins().stream()
                .filter(plugin -> plugin.problem().isEmpty())
                .map(plugin -> new Software.Plugin(plugin.id(), plugin.version(), sha256(plugin.jar())))
                .toList();
    }

    private static String sha256(Path jar) {
        if (!Files.isRegularFile(jar)) {
            return "";
        }
        try {
            Stream<Path> files = Stream.concat(Stream.of(jar), PluginJars.librariesOf(jar).stream());
            return ByteSource.concat(files.map(MoreFiles::asByteSource).toList())
                    .hash(Hashing.sha256())
                    .toString();
        } catch (IOException e) {
            throw InputException.of(jar, e);
        }
    }

    public List<PartType> parts() {
        return parts.stream()
                .sorted(Comparator.comparing(PartType::point).thenComparing(PartType::name))
                .toList();
    }

    public List<PartType> parts(ExtensionPoint point) {
        return parts().stream().filter(part -> part.point() == point).toList();
    }

    /** The first loaded that offers something, so that adding a plugin never changes how a pipeline is completed. */
    public Optional<PartType> offering(ExtensionPoint point, Capability capability) {
        return parts.stream()
                .filter(part -> part.point() == point && part.offers(capability))
                .findFirst();
    }

    /** The same, or an InputException that says what is missing. */
    public PartType require(ExtensionPoint point, Capability capability) {
        return offering(point, capability)
                .orElseThrow(() -> new InputException("no installed plugin has a " + point.key() + " that "
                        + capability.phrase() + brokenPluginsNote()));
    }

    /**
     * For a job that one part does outside any pipeline, where installing a part is choosing it: of those that suit,
     * the last loaded that is no fallback, or else the first fallback.
     */
    public Optional<PartType> chosen(Predicate<PartType> suits) {
        PartType chosen = null;
        for (PartType part : parts) {
            if (suits.test(part) && (chosen == null || !part.offers(Capability.FALLBACK))) {
                chosen = part;
            }
        }
        return Optional.ofNullable(chosen);
    }

    public Map<String, TextFile> pipelines() {
        return Collections.unmodifiableMap(pipelines);
    }

    /** For a message about a file that no part reads: a line for each part, and for each plugin that did not load. */
    public String describe(ExtensionPoint point) {
        return parts(point).stream().map(type -> "\n  " + type.declared().doc()).collect(Collectors.joining())
                + brokenPluginsNote();
    }

    /** For a message about something that is missing: a line for each plugin that might have had it. */
    public String brokenPluginsNote() {
        StringBuilder note = new StringBuilder();
        for (PluginInfo plugin : plugins()) {
            String name = "plugin '" + plugin.id() + "' (" + plugin.jar() + ")";
            plugin.problem().ifPresent(why -> note.append("\n  " + name + " did not load: " + why));
        }
        return note.toString();
    }
}

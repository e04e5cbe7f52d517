package dev.loupe.runtime.internal.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.google.common.collect.Streams;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one pipeline: its file, the files that it extends, and the overrides. */
public final class PipelineReader {
    private static final int MAX_MEGABYTES = 1;
    private static final List<String> OTHER_KEYS =
            List.of("$schema", "schema", "extends", "description", "seed", CheckList.KEY, NeededPlugins.KEY);

    private final Catalog catalog;
    private final Map<String, Setting> settings = new HashMap<>();
    private final List<String> chain = new ArrayList<>();
    private final Set<String> chosen = new HashSet<>();
    private final Set<String> overridden = new HashSet<>();
    private final List<String> notices = new ArrayList<>();
    private final NeededPlugins needed = new NeededPlugins();

    private PipelineReader(Catalog catalog) {
        this.catalog = catalog;
    }

    /** Reads and checks a pipeline. Each override is a {@code PATH=VALUE}. */
    public static PipelineConfig read(Catalog catalog, String nameOrFile, List<String> overrides) {
        PipelineReader reader = new PipelineReader(catalog);
        Location top = reader.include(nameOrFile, Path.of(""), InputException::new);
        overrides.forEach(reader::override);
        reader.needed.requireIn(catalog);
        return reader.resolve(top);
    }

    /**
     * The same for the pipeline of a saved map, which holds the loop detector's model itself. A map is judged by the
     * checks that are installed now, whichever its maker had. It keeps neither the logs that its residuals had nor the
     * folder that its post-processors wrote to, so those are left out.
     */
    public static PipelineConfig readSaved(Catalog catalog, TextFile file, List<String> overrides) {
        PipelineReader reader = new PipelineReader(catalog);
        JsonNode json = Json.parse(file);
        if (json.path("loopDetector") instanceof ObjectNode detector) {
            detector.remove("model");
        }
        if (json instanceof ObjectNode keys) {
            keys.remove(CheckList.KEY);
            keys.remove(PartLists.KEYS.get(ExtensionPoint.RESIDUAL_SOURCE));
            keys.remove(PartLists.KEYS.get(ExtensionPoint.POST_PROCESSOR));
        }
        Location top = Location.root(file.name());
        checkSchema(json, top);
        json.properties().forEach(entry -> reader.apply(entry.getKey(), entry.getValue(), top));
        overrides.forEach(reader::override);
        try {
            return reader.resolve(top);
        } catch (InputException refusal) {
            // A plugin that gave only what is left out must not keep a map from opening.
            reader.needed.requireIn(catalog);
            throw refusal;
        }
    }

    private Location include(String nameOrFile, Path folder, Function<String, InputException> error) {
        TextFile file = catalog.pipelines().get(nameOrFile);
        String identity = nameOrFile;
        Path home = folder;
        if (file == null) {
            Path path = existingFile(nameOrFile, folder, error);
            file = TextFile.read(path, MAX_MEGABYTES);
            identity = realPath(path);
            home = path.resolveSibling("");
        }
        boolean cycle = chain.contains(identity);
        chain.add(identity);
        if (cycle) {
            throw error.apply("'extends' goes round in a cycle: " + String.join(" -> ", chain));
        }
        Location root = new Location(file.name(), "$", home);
        JsonNode json = Json.parse(file);
        if (!json.isObject()) {
            throw root.error("a pipeline file is a JSON object, such as {\"schema\": 1, \"extends\": \"lim\"}");
        }
        checkSchema(json, root);
        JsonNode parent = json.get("extends");
        if (parent != null) {
            if (!parent.isTextual()) {
                throw root.child("extends").error("must be a pipeline's name or file, not " + parent);
            }
            include(parent.asText(), home, root.child("extends")::error);
        }
        json.properties().forEach(entry -> apply(entry.getKey(), entry.getValue(), root));
        if (!catalog.pipelines().containsKey(nameOrFile)) {
            json.fieldNames().forEachRemaining(chosen::add);
        }
        return root;
    }

    private Path existingFile(String nameOrFile, Path folder, Function<String, InputException> error) {
        try {
            Path path = folder.resolve(nameOrFile);
            if (Files.exists(path) && !nameOrFile.isEmpty()) {
                return path;
            }
        } catch (InvalidPathException e) {
            throw error.apply("'" + nameOrFile + "' cannot be a file's name: " + e.getReason());
        }
        throw error.apply("there is no pipeline or file '" + nameOrFile + "'"
                + Names.suggest(nameOrFile, catalog.pipelines().keySet()) + catalog.brokenPluginsNote());
    }

    private static String realPath(Path path) {
        try {
            return (Files.isRegularFile(path) ? path.toRealPath() : path).toString();
        } catch (IOException e) {
            throw InputException.of(path, e);
        }
    }

    private static void checkSchema(JsonNode json, Location root) {
        JsonNode schema = json.get("schema");
        if (schema != null && !(schema.isNumber() && schema.asDouble() == PipelineConfig.SCHEMA)) {
            throw root.child("schema").error("this Loupe reads schema " + PipelineConfig.SCHEMA + ", not " + schema);
        }
    }

    private void override(String assignment) {
        Location root = Location.root("--set " + assignment);
        int equals = assignment.indexOf('=');
        String[] path = assignment.substring(0, Math.max(equals, 0)).strip().split("\\.", -1);
        if (Stream.of(path).anyMatch(String::isEmpty) || path.length > 64) {
            throw new InputException(root.source() + ": expected PATH=VALUE, such as detector.threshold=15");
        }
        if (path[0].equals("schema") || path[0].equals("extends")) {
            throw root.child(path[0]).error("can be set only in a pipeline file");
        }
        JsonNode value = Json.parseValue(assignment.substring(equals + 1).strip());
        for (int i = path.length - 1; i > 0; i--) {
            value = JsonNodeFactory.instance.objectNode().set(path[i], value);
        }
        Setting before = settingAt(path);
        apply(path[0], value, root);
        Setting after = settingAt(path);
        if (before != null && after != null) {
            new Reset(catalog, before, after)
                    .notice(assignment, String.join(".", path))
                    .ifPresent(notices::add);
        }
        overridden.add(path[0]);
    }

    private @Nullable Setting settingAt(String[] path) {
        Setting setting = settings.get(path[0]);
        for (int i = 1; i < path.length && setting != null; i++) {
            setting = setting.options().get(path[i]);
        }
        return setting;
    }

    private void apply(String key, JsonNode value, Location root) {
        List<String> keys = Streams.concat(
                        ExtensionPoint.slots().stream().map(ExtensionPoint::key),
                        PartLists.KEYS.values().stream(),
                        OTHER_KEYS.stream())
                .toList();
        Location at = root.child(key);
        if (!keys.contains(key)) {
            throw at.error("unknown key '" + key + "'" + Names.suggest(key, keys));
        }
        if (key.equals("seed") && !(value.isIntegralNumber() && value.canConvertToLong())) {
            throw at.error("must be a whole number, not " + value);
        }
        if (key.equals("description") && !value.isTextual()) {
            throw at.error("must be text, not " + value);
        }
        if (key.equals(NeededPlugins.KEY)) {
            needed.add(value, at);
        }
        settings.merge(key, Setting.of(value, at), (earlier, later) -> later.over(earlier));
    }

    private PipelineConfig resolve(Location top) {
        Slots slots = new Slots(catalog, settings, top);
        // A file may keep the steps of a tracker that an override replaces.
        slots.parts().keySet().stream()
                .filter(slot -> slot.isStep() && overridden.contains(slot.key()))
                .forEach(slots::requireUsed);
        Set<ExtensionPoint> set = new HashSet<>(slots.parts().keySet());
        // A file that a run wrote spells out every default.
        set.removeIf(slot ->
                !overridden.contains(slot.key()) && (!chosen.contains(slot.key()) || slots.holdsItsDefault(slot)));
        String description = plain("description").map(JsonNode::asText).orElse("");
        long seed = plain("seed").map(JsonNode::asLong).orElse(0L);
        Setting all = Setting.of(TextNode.valueOf(CheckList.ALL), top.child(CheckList.KEY));
        CheckList checks = CheckList.of(catalog, settings.getOrDefault(CheckList.KEY, all), slots);
        return new PipelineConfig(
                description,
                seed,
                slots.parts(),
                checks,
                PartLists.of(settings, slots),
                needed.entries(),
                set,
                List.copyOf(notices));
    }

    private Optional<JsonNode> plain(String key) {
        return Optional.ofNullable(settings.get(key)).flatMap(Setting::value);
    }
}

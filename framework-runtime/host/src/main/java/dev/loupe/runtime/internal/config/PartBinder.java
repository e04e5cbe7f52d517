package dev.loupe.runtime.internal.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.OptionType;
import dev.loupe.runtime.internal.plugin.PartType;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks settings against a part's declared options, and fills in the defaults. */
public final class PartBinder {
    private static final int MAX_DEPTH = 16;

    /** The value of an option that shares the part in the pipeline's slot. */
    static final String SHARED = "pipeline";

    private final Catalog catalog;
    private final Map<ExtensionPoint, PartConfig> slots;

    public PartBinder(Catalog catalog) {
        this(catalog, Map.of());
    }

    /** Shared options may use the {@code slots} that are filled by the time that they are bound. */
    PartBinder(Catalog catalog, Map<ExtensionPoint, PartConfig> slots) {
        this.catalog = catalog;
        this.slots = slots;
    }

    /** Binds an object that has its type under {@code typeKey}. */
    public PartConfig bind(ExtensionPoint point, ObjectNode json, String typeKey, String source) {
        return bind(point, Setting.of(json, Location.root(source), typeKey), 0);
    }

    /** A part with all its defaults. */
    public PartConfig defaults(PartType type) {
        Location at = Location.root("plugin '" + type.plugin() + "'");
        return bind(type.point(), Setting.of(TextNode.valueOf(type.name()), at), 0);
    }

    PartConfig bind(ExtensionPoint point, Setting setting, int depth) {
        if (depth > MAX_DEPTH) {
            throw setting.at().error("parts hold each other more than " + MAX_DEPTH + " levels deep");
        }
        PartType type = typeOf(point, setting);
        Optional<String> why = point.isSlot() ? catalog.whyUnavailable(type.plugin()) : Optional.empty();
        if (why.isPresent()) {
            throw setting.at().error(type.label() + " is unavailable: " + why.get());
        }
        List<String> known = type.options().stream().map(OptionType::name).toList();
        setting.options().forEach((key, option) -> {
            if (!known.contains(key)) {
                throw option.at().error(type.label() + " has no option '" + key + "'" + Names.suggest(key, known));
            }
        });
        List<Object> values = new ArrayList<>();
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("type", type.name());
        for (OptionType option : type.options()) {
            Setting given = withDefault(type, option, setting);
            if (isShared(option, setting.options().get(option.name()))) {
                values.add(option.holds().orElseThrow());
                json.put(option.name(), SHARED);
            } else if (option.holds().isPresent()) {
                PartConfig held = bind(option.holds().get(), given, depth + 1);
                values.add(held);
                json.set(option.name(), held.json());
            } else if (option.type() == Optional.class) {
                Optional<Path> file = file(given);
                values.add(file);
                json.put(option.name(), file.map(Path::toString).orElse("none"));
            } else {
                JsonNode value =
                        given.isObject() ? json.objectNode() : given.value().orElseThrow();
                values.add(convert(option, value)
                        .orElseThrow(() -> given.at().error("must be " + option.allowed() + ", not " + value)));
                json.set(option.name(), value);
            }
        }
        PartConfig config = new PartConfig(type, setting.at(), List.copyOf(values), json);
        // The record's own checks run now, so that `check` finds what a run would.
        config.options(held -> placeholder(held.type().point()), PartBinder::placeholder);
        return config;
    }

    /** A part written as shared falls back on its default too, so that changing the slot is never refused for it. */
    private boolean isShared(OptionType option, @Nullable Setting given) {
        PartConfig part = option.holds().map(slots::get).orElse(null);
        return option.shared()
                && (given == null || (given.is(SHARED) && given.options().isEmpty()))
                && part != null
                && option.needs().map(part.type()::offers).orElse(true);
    }

    private PartType typeOf(ExtensionPoint point, Setting setting) {
        List<PartType> installed = catalog.parts(point);
        List<String> names = installed.stream().map(PartType::name).toList();
        JsonNode name = setting.value().orElse(null);
        if (name == null || !name.isTextual()) {
            String found = ", found " + (name == null ? "an object that names none" : name) + Names.suggest("", names);
            throw setting.at().error("expected the name of a " + point.key() + " type" + found);
        }
        if (!names.contains(name.asText())) {
            String help = Names.suggest(name.asText(), names) + catalog.brokenPluginsNote();
            throw setting.at().error("no installed plugin has a " + point.key() + " '" + name.asText() + "'" + help);
        }
        return installed.get(names.indexOf(name.asText()));
    }

    private static Setting withDefault(PartType type, OptionType option, Setting part) {
        Setting given = part.options().get(option.name());
        // A wrapper keeps the options that the pipeline gave the part whose place it takes.
        // An extractor does not: its two slots would then differ, and it would run twice.
        Optional<Setting> wrapped = part.replaced()
                .filter(earlier -> !type.isExtractor() && option.holds().equals(Optional.of(type.point())));
        String declared = option.declared().value();
        if (declared.isEmpty()) {
            if (given == null) {
                String doc = option.declared().doc();
                throw part.at().error(type.label() + " needs '" + option.name() + "': " + doc);
            }
            return given.keeping(wrapped);
        }
        Setting fallback = Setting.of(Json.parseValue(declared), part.at().child(option.name()));
        if (given != null && option.shared() && given.is(SHARED)) {
            // Options laid over a shared part are those of the default one.
            return new Setting(given.at(), Optional.empty(), true, given.options()).over(fallback);
        }
        Setting kept = wrapped.filter(earlier -> earlier.value().equals(fallback.value()))
                .map(earlier -> earlier.keeping(Optional.of(fallback)))
                .orElse(fallback);
        if (given == null) {
            return kept;
        }
        boolean otherType = given.value().isPresent() && !given.value().equals(kept.value());
        return (otherType ? given : given.over(kept)).keeping(wrapped);
    }

    /** The path is made absolute, so that the resolved pipeline works from anywhere. */
    private static Optional<Path> file(Setting given) {
        String name = given.value()
                .filter(JsonNode::isTextual)
                .orElseThrow(() -> given.at().error("must be a file's name, or none"))
                .asText();
        if (name.equals("none")) {
            return Optional.empty();
        }
        try {
            Path path = given.at().folder().resolve(name).toAbsolutePath().normalize();
            if (!Files.isRegularFile(path)) {
                throw given.at().error("there is no file " + path);
            }
            return Optional.of(path);
        } catch (InvalidPathException e) {
            throw given.at().error("'" + name + "' cannot be a file's name: " + e.getReason());
        }
    }

    private static Optional<Object> convert(OptionType option, JsonNode value) {
        Class<?> type = option.type();
        if (type == boolean.class) {
            return value.isBoolean() ? Optional.of(value.asBoolean()) : Optional.empty();
        }
        if (type == String.class) {
            return value.isTextual() ? Optional.of(value.asText()) : Optional.empty();
        }
        if (type.isEnum()) {
            return Optional.ofNullable(option.choices().get(value.asText()));
        }
        if (type == List.class) {
            boolean numbers = value.isArray() && value.valueStream().allMatch(item -> inRange(option, item));
            return numbers
                    ? Optional.of(value.valueStream().map(JsonNode::asDouble).toList())
                    : Optional.empty();
        }
        if (!inRange(option, value)) {
            return Optional.empty();
        }
        if (type == double.class) {
            return Optional.of(value.asDouble());
        }
        return value.asDouble() == value.asInt() ? Optional.of(value.asInt()) : Optional.empty();
    }

    private static boolean inRange(OptionType option, JsonNode value) {
        double number = value.asDouble();
        return value.isNumber()
                && Double.isFinite(number)
                && number >= option.declared().min()
                && number <= option.declared().max();
    }

    private static Object placeholder(ExtensionPoint point) {
        Class<?> type = point.type();
        return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
            throw new IllegalStateException("an options record must not call the parts that it holds");
        });
    }
}

package dev.loupe.runtime.internal.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import dev.loupe.api.plugin.Capability;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A pipeline's ordered lists of parts, by their kinds. Only those that have a part are held. */
public record PartLists(Map<ExtensionPoint, List<PartConfig>> byKind) {
    public static final PartLists EMPTY = new PartLists(Map.of());

    /** The key of each in a pipeline file. */
    static final Map<ExtensionPoint, String> KEYS = ImmutableMap.of(
            ExtensionPoint.FRAME_FILTER, "filters",
            ExtensionPoint.RESIDUAL_SOURCE, "residuals",
            ExtensionPoint.POST_PROCESSOR, "postProcessors");

    static PartLists of(Map<String, Setting> settings, Slots slots) {
        Map<ExtensionPoint, List<PartConfig>> lists = new EnumMap<>(ExtensionPoint.class);
        KEYS.forEach((kind, key) -> {
            List<PartConfig> parts = Stream.ofNullable(settings.get(key))
                    .flatMap(setting -> entriesOf(key, setting).stream())
                    .map(entry -> slots.requireServed(slots.bind(kind, entry)))
                    .toList();
            if (!parts.isEmpty()) {
                lists.put(kind, parts);
            }
        });
        PartLists all = new PartLists(lists);
        all.get(ExtensionPoint.RESIDUAL_SOURCE)
                .forEach(source -> slots.requireOffer(source, ExtensionPoint.OPTIMIZER, Capability.RESIDUALS));
        return all;
    }

    /** An override such as {@code filters.NAME.OPTION=VALUE} changes every entry of that type. */
    private static List<Setting> entriesOf(String key, Setting list) {
        List<Setting> entries = new ArrayList<>();
        for (JsonNode item : list.value().map(PartLists::items).orElse(List.of())) {
            Location at = list.at();
            entries.add(
                    Setting.of(item, new Location(at.source(), at.path() + "[" + entries.size() + "]", at.folder())));
        }
        list.options().forEach((name, options) -> {
            if (!options.isObject() || entries.stream().noneMatch(entry -> entry.is(name))) {
                throw options.at()
                        .error(key
                                + " is a list, such as [\"a\", {\"type\": \"b\", \"size\": 2}]. Set it first, and then an option by "
                                + key + ".NAME.OPTION=VALUE");
            }
            entries.replaceAll(entry -> entry.is(name) ? options.over(entry) : entry);
        });
        return entries;
    }

    /** After {@code --set}, names need no quotes and no brackets. */
    static List<JsonNode> items(JsonNode value) {
        if (!value.isTextual()) {
            return value.isArray() ? value.valueStream().toList() : List.of(value);
        }
        String names = value.asText().replaceFirst("^none$|^\\[(.*)]$", "$1");
        return Splitter.on(',')
                .trimResults()
                .omitEmptyStrings()
                .splitToStream(names)
                .<JsonNode>map(TextNode::valueOf)
                .toList();
    }

    public List<PartConfig> get(ExtensionPoint kind) {
        return byKind.getOrDefault(kind, List.of());
    }

    public Stream<PartConfig> all() {
        return byKind.values().stream().flatMap(List::stream).flatMap(PartConfig::withHeld);
    }

    void writeTo(ObjectNode pipeline) {
        KEYS.forEach(
                (kind, key) -> get(kind).forEach(part -> pipeline.withArray(key).add(part.json())));
    }
}

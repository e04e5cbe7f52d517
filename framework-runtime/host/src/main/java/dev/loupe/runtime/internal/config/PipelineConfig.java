package dev.loupe.runtime.internal.config;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.google.common.collect.Sets;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A checked pipeline: a part for each slot that is not {@code none}.
 *
 * @param plugins those that it says it needs
 * @param chosen the slots that the user has set, by an override or in a file of their own
 * @param notices what the overrides did that the user may not have meant
 */
public record PipelineConfig(
        String description,
        long seed,
        Map<ExtensionPoint, PartConfig> slots,
        CheckList checks,
        PartLists lists,
        List<String> plugins,
        Set<ExtensionPoint> chosen,
        List<String> notices) {
    public static final int SCHEMA = 1;

    /** Some parts, with nothing else. */
    public static PipelineConfig of(Map<ExtensionPoint, PartConfig> slots) {
        return new PipelineConfig("", 0, slots, CheckList.EMPTY, PartLists.EMPTY, List.of(), Set.of(), List.of());
    }

    /** For a slot whose part Loupe has added unasked. */
    public PipelineConfig withoutChoiceOf(ExtensionPoint slot) {
        return new PipelineConfig(
                description,
                seed,
                slots,
                checks,
                lists,
                plugins,
                Set.copyOf(Sets.difference(chosen, Set.of(slot))),
                notices);
    }

    /** The part at a path: a slot or a list and a type, and then any options that hold parts. */
    public Optional<PartConfig> partAt(String path) {
        Map<String, PartConfig> all = new HashMap<>();
        slots.forEach((slot, part) -> addWithHeld(slot.key(), part, all));
        PartLists.KEYS.forEach((kind, key) -> lists.get(kind)
                .forEach(part -> addWithHeld(key + "." + part.type().name(), part, all)));
        return Optional.ofNullable(all.get(path));
    }

    private static void addWithHeld(String path, PartConfig part, Map<String, PartConfig> all) {
        all.put(path, part);
        for (int i = 0; i < part.values().size(); i++) {
            if (part.values().get(i) instanceof PartConfig held) {
                addWithHeld(path + "." + part.type().options().get(i).name(), held, all);
            }
        }
    }

    /** The type and options of its descriptor, on which a map's descriptors depend. */
    public Map<String, String> descriptor() {
        PartConfig descriptor = slots.get(ExtensionPoint.DESCRIPTOR);
        return descriptor == null ? Map.of("type", "none") : descriptor.description();
    }

    /** A pipeline file that stands alone, with every default filled in. */
    public String toJson() {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        json.put("schema", SCHEMA).put("description", description).put("seed", seed);
        plugins.forEach(plugin -> json.withArray(NeededPlugins.KEY).add(plugin));
        for (ExtensionPoint slot : ExtensionPoint.slots()) {
            PartConfig part = slots.get(slot);
            // A step that nothing asks for stays open, for the default of a tracker that is swapped in later.
            if (part != null
                    || !slot.isStep()
                    || PartConfig.needsOf(slot, slots).findAny().isPresent()) {
                json.set(slot.key(), part == null ? TextNode.valueOf("none") : part.json());
            }
        }
        lists.writeTo(json);
        checks.toJson().ifPresent(value -> json.set(CheckList.KEY, value));
        return json.toPrettyString() + "\n";
    }
}

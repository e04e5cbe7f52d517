package dev.loupe.runtime.internal.config;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.google.common.collect.Sets;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A checked pipeline: a part for each slot that is not {@code none}.
 *
 * @param chosen the slots that the user has set, by an override or in a file of their own
 * @param notices what the overrides did that the user may not have meant
 */
public record PipelineConfig(
        String description,
        long seed,
        Map<ExtensionPoint, PartConfig> slots,
        CheckList checks,
        Set<ExtensionPoint> chosen,
        List<String> notices) {
    public static final int SCHEMA = 1;

    /** For a slot whose part Loupe has added unasked. */
    public PipelineConfig withoutChoiceOf(ExtensionPoint slot) {
        return new PipelineConfig(
                description, seed, slots, checks, Set.copyOf(Sets.difference(chosen, Set.of(slot))), notices);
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
        for (ExtensionPoint slot : ExtensionPoint.slots()) {
            PartConfig part = slots.get(slot);
            // A step that nothing asks for stays open, for the default of a tracker that is swapped in later.
            if (part != null
                    || !slot.isStep()
                    || PartConfig.needsOf(slot, slots).findAny().isPresent()) {
                json.set(slot.key(), part == null ? TextNode.valueOf("none") : part.json());
            }
        }
        checks.toJson().ifPresent(value -> json.set(CheckList.KEY, value));
        return json.toPrettyString() + "\n";
    }
}

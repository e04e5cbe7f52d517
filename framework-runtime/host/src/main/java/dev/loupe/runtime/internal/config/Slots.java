package dev.loupe.runtime.internal.config;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.loupe.api.plugin.Capability;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/** Fills a pipeline's slots from its settings, and from the defaults that the chosen parts name for those left open. */
final class Slots {
    private static final JsonNode NONE = TextNode.valueOf("none");

    private final Map<ExtensionPoint, PartConfig> parts = new EnumMap<>(ExtensionPoint.class);
    private final Map<ExtensionPoint, Location> emptied = new EnumMap<>(ExtensionPoint.class);
    private final PartBinder binder;
    private final Compatibility compatibility;
    private final Location top;

    Slots(Catalog catalog, Map<String, Setting> settings, Location top) {
        this.top = top;
        binder = new PartBinder(catalog, parts);
        Map<ExtensionPoint, Setting> open = new EnumMap<>(ExtensionPoint.class);
        for (ExtensionPoint slot : ExtensionPoint.slots()) {
            Setting setting = settings.getOrDefault(
                    slot.key(), new Setting(top.child(slot.key()), Optional.empty(), true, Map.of()));
            if (setting.value().isPresent()) {
                fill(slot, setting);
            } else {
                open.put(slot, setting);
            }
        }
        fillWithDefaults(open);
        open.forEach((slot, setting) -> fill(slot, settings.getOrDefault(slot.key(), Setting.of(NONE, setting.at()))));
        compatibility = new Compatibility(catalog, parts, emptied);
        compatibility.check();
    }

    Map<ExtensionPoint, PartConfig> parts() {
        return parts;
    }

    /** A part outside the slots, whose options may share the slots' parts. */
    PartConfig bind(ExtensionPoint kind, Setting setting) {
        return binder.bind(kind, setting, 0);
    }

    /** Refuses a slot that cannot do what the runtime will ask of it for another part. */
    void requireOffer(PartConfig user, ExtensionPoint slot, Capability needed) {
        compatibility.checkNeed(user, new PartType.Dependency(slot, false, Optional.of(needed), Optional.empty()));
    }

    /** Refuses a part outside the slots which needs what they do not have. */
    PartConfig requireServed(PartConfig part) {
        part.withHeld().forEach(compatibility::checkNeeds);
        return part;
    }

    /** Refuses a step that no part asks for, since it could never be called. */
    void requireUsed(ExtensionPoint step) {
        if (PartConfig.needsOf(step, parts).findAny().isEmpty()) {
            Location at = requireNonNull(parts.get(step)).at();
            throw at.error(
                    "no part of this pipeline uses its " + step.key() + ", so choosing one would have no effect");
        }
    }

    /** Whether a slot has just what it would have had if it had been left open. */
    boolean holdsItsDefault(ExtensionPoint slot) {
        Optional<JsonNode> fallback =
                defaultOf(slot).map(setting -> binder.bind(slot, setting, 0).json());
        return fallback.equals(Optional.of(requireNonNull(parts.get(slot)).json()));
    }

    private void fillWithDefaults(Map<ExtensionPoint, Setting> open) {
        for (ExtensionPoint slot : open.keySet()) {
            Optional<Setting> fallback = defaultOf(slot);
            if (fallback.isPresent()) {
                fill(slot, requireNonNull(open.remove(slot)).over(fallback.get()));
                // A default part may itself ask for another.
                fillWithDefaults(open);
                return;
            }
        }
    }

    private Optional<Setting> defaultOf(ExtensionPoint slot) {
        return PartConfig.needsOf(slot, parts)
                .flatMap(need -> need.defaultPart().stream())
                .findFirst()
                .map(text -> Setting.of(Json.parseValue(text), top.child(slot.key())));
    }

    private void fill(ExtensionPoint slot, Setting setting) {
        if (!setting.is("none")) {
            parts.put(slot, binder.bind(slot, setting, 0));
        } else if (setting.options().isEmpty()) {
            emptied.put(slot, setting.at());
        } else {
            Setting option = setting.options().values().iterator().next();
            throw option.at().error("the " + slot.key() + " is 'none', which has no options");
        }
    }
}

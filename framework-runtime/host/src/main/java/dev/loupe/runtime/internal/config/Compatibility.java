package dev.loupe.runtime.internal.config;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.input.InputException;
import dev.loupe.api.plugin.Capability;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Refuses parts that cannot work together, naming both and what would fit. */
record Compatibility(Catalog catalog, Map<ExtensionPoint, PartConfig> slots, Map<ExtensionPoint, Location> emptied) {
    void check() {
        for (ExtensionPoint slot : List.of(ExtensionPoint.TRACKER, ExtensionPoint.MAP_STORE)) {
            if (!slots.containsKey(slot)) {
                throw missing(slot, "every pipeline", Optional.empty());
            }
        }
        PartConfig.allIn(slots).forEach(this::checkNeeds);

        slots.keySet().forEach(slot -> checkNoCycle(List.of(slot)));
    }

    void checkNeeds(PartConfig user) {
        user.dependencies().forEach(dependency -> checkNeed(user, dependency));
        for (int i = 0; i < user.values().size(); i++) {
            if (user.values().get(i) instanceof PartConfig held) {
                checkOffer(user, held, user.type().options().get(i).needs());
            }
        }
    }

    void checkNeed(PartConfig user, PartType.Dependency dependency) {
        PartConfig chosen = slots.get(dependency.slot());
        if (chosen != null) {
            checkOffer(user, chosen, dependency.needs());
        } else if (!dependency.optional()) {
            throw missing(dependency.slot(), user.type().label(), dependency.needs());
        }
    }

    private void checkOffer(PartConfig user, PartConfig chosen, Optional<Capability> needs) {
        if (needs.isPresent() && !chosen.type().offers(needs.get())) {
            String misfit =
                    chosen.type().label() + " cannot serve " + user.type().label();
            String remedy = fitting(chosen.type().point(), needs);
            throw chosen.at()
                    .error(misfit + ", which needs one that " + needs.get().phrase() + remedy);
        }
    }

    private void checkNoCycle(List<ExtensionPoint> path) {
        PartConfig last = slots.get(path.get(path.size() - 1));
        if (last == null) {
            return;
        }
        for (PartType.Dependency dependency :
                last.withHeld().flatMap(PartConfig::dependencies).toList()) {
            List<ExtensionPoint> longer =
                    Stream.concat(path.stream(), Stream.of(dependency.slot())).toList();
            if (path.contains(dependency.slot())) {
                String cycle = longer.stream().map(ExtensionPoint::key).collect(Collectors.joining(" -> "));
                throw requireNonNull(slots.get(path.get(0))).at().error("parts need each other in a cycle: " + cycle);
            }
            checkNoCycle(longer);
        }
    }

    private InputException missing(ExtensionPoint slot, String user, Optional<Capability> needs) {
        return requireNonNull(emptied.get(slot))
                .error(user + " needs its " + slot.key() + ", which is 'none' or not given" + fitting(slot, needs));
    }

    private String fitting(ExtensionPoint point, Optional<Capability> needs) {
        List<String> names = catalog.parts(point).stream()
                .filter(type -> needs.map(type::offers).orElse(true))
                .map(PartType::name)
                .toList();
        return names.isEmpty()
                ? ". No installed one would fit" + catalog.brokenPluginsNote()
                : ". These would fit: " + String.join(", ", names);
    }
}

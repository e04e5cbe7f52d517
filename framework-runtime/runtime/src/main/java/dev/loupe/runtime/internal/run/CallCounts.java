package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.output.PartUse;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Counts the calls to the part in each slot, so that a part which has no effect does not go unnoticed. */
final class CallCounts {
    /** What the runtime asks of a part for its own housekeeping, some of it by the clock. */
    private static final Set<String> UNCOUNTED =
            Set.of("close", "memory", "readsImages", "whyNoMap", "toString", "hashCode");

    private final Map<ExtensionPoint, CallCount> counts = new EnumMap<>(ExtensionPoint.class);

    private Optional<Map<String, PartUse>> settled = Optional.empty();

    CallCounts() {
        ExtensionPoint.slots().forEach(slot -> counts.put(slot, new CallCount()));
    }

    CallCount of(ExtensionPoint slot) {
        return requireNonNull(counts.get(slot));
    }

    void count(ExtensionPoint slot, Method called) {
        if (!UNCOUNTED.contains(called.getName())) {
            of(slot).increment();
        }
    }

    /** Later calls do not count. */
    void settle(PipelineConfig pipeline) {
        settled = Optional.of(uses(pipeline));
    }

    Map<String, PartUse> uses(PipelineConfig pipeline) {
        if (settled.isPresent()) {
            return settled.get();
        }
        Map<String, PartUse> uses = new LinkedHashMap<>();
        counts.forEach((slot, count) -> {
            PartConfig part = pipeline.slots().get(slot);
            uses.put(slot.key(), new PartUse(part == null ? "none" : part.type().name(), count.sum()));
        });
        return Collections.unmodifiableMap(uses);
    }

    /** A warning for each part that the user set and the run never called. */
    List<String> unused(PipelineConfig pipeline) {
        return ExtensionPoint.slots().stream()
                .filter(slot -> pipeline.chosen().contains(slot) && of(slot).sum() == 0)
                .map(slot -> requireNonNull(pipeline.slots().get(slot)).type().label()
                        + " was set but never called, so it had no effect on this run")
                .toList();
    }
}

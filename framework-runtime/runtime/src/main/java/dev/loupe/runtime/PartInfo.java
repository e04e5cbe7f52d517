package dev.loupe.runtime;

import dev.loupe.api.plugin.Capability;
import dev.loupe.runtime.internal.plugin.PartType;
import java.util.List;
import java.util.Optional;

/** An installed part, described for users. */
public final class PartInfo {
    /**
     * One option.
     *
     * @param defaultValue empty if the option must be given
     * @param allowed the values that it takes, in words
     */
    public record OptionInfo(String name, Optional<String> defaultValue, String allowed, String doc) {}

    private final PartType type;

    PartInfo(PartType type) {
        this.type = type;
    }

    /** Its slot in a pipeline file, or a kind of part outside pipelines, such as {@code camera} or {@code exporter}. */
    public String kind() {
        return type.point().key();
    }

    public String name() {
        return type.name();
    }

    public String plugin() {
        return type.plugin();
    }

    public String doc() {
        return type.declared().doc();
    }

    public List<Capability> offers() {
        return List.of(type.declared().offers());
    }

    /** The slots whose parts it uses. */
    public List<String> uses() {
        return type.dependencies().stream()
                .map(dependency -> dependency.slot().key())
                .toList();
    }

    public List<OptionInfo> options() {
        return type.options().stream()
                .map(option -> new OptionInfo(
                        option.name(),
                        Optional.of(option.declared().value()).filter(value -> !value.isEmpty()),
                        option.allowed(),
                        option.declared().doc()))
                .toList();
    }
}

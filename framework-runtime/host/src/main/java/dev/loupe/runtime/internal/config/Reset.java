package dev.loupe.runtime.internal.config;

import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.OptionType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An override that names the type which a place already has, and so resets its options. That is easy to miss. */
record Reset(Catalog catalog, Setting before, Setting after) {
    /** Empty unless some option has lost a value other than its default. */
    Optional<String> notice(String assignment, String path) {
        if (after.isObject() || !after.value().equals(before.value())) {
            return Optional.empty();
        }
        List<String> lost = new ArrayList<>();
        before.options().forEach((name, option) -> {
            if (!isDefault(name, option)) {
                lost.add(
                        name + option.value().map(value -> "=" + value.asText()).orElse(""));
            }
        });
        if (lost.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of("--set " + assignment + " puts the options of " + path
                + " back to their defaults, so the pipeline's own are lost: " + String.join(", ", lost)
                + ". To change one option and keep the rest, use --set " + path + ".OPTION=VALUE");
    }

    private boolean isDefault(String name, Setting given) {
        return catalog.parts().stream()
                .filter(type -> before.is(type.name()))
                .flatMap(type -> type.options().stream())
                .filter(option -> option.name().equals(name))
                .anyMatch(option -> isDefault(option, given));
    }

    private static boolean isDefault(OptionType option, Setting given) {
        Setting declared = Setting.of(Json.parseValue(option.declared().value()), given.at());
        return given.value().equals(declared.value()) || (option.shared() && given.is(PartBinder.SHARED));
    }
}

package dev.loupe.runtime.internal.config;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.loupe.runtime.internal.plugin.Catalog;
import java.util.Optional;
import java.util.stream.Collectors;

/** An override that names the type which a place already has. It puts that part's options back to their defaults, which is easy to miss. */
record Reset(Catalog catalog, Setting before, Setting after) {
    /** Empty unless some option has lost a value other than its default. */
    Optional<String> notice(String assignment, String path) {
        if (after.isObject() || !after.value().equals(before.value())) {
            return Optional.empty();
        }
        String lost = before.options().entrySet().stream()
                .filter(option -> !isDefault(option.getKey(), option.getValue()))
                .map(option -> option.getKey()
                        + option.getValue()
                                .value()
                                .map(value -> "=" + value.asText())
                                .orElse(""))
                .collect(Collectors.joining(", "));
        return lost.isEmpty()
                ? Optional.empty()
                : Optional.of("--set " + assignment + " puts the options of " + path
                        + " back to their defaults, so the pipeline's own are lost: " + lost
                        + ". To change one option and keep the rest, use --set " + path + ".OPTION=VALUE");
    }

    private boolean isDefault(String name, Setting given) {
        return catalog.parts().stream()
                .filter(type -> before.value().equals(Optional.of(TextNode.valueOf(type.name()))))
                .flatMap(type -> type.options().stream())
                .filter(option -> option.name().equals(name))
                .anyMatch(option -> given.value()
                                .equals(Setting.of(
                                                Json.parseValue(
                                                        option.declared().value()),
                                                given.at())
                                        .value())
                        || (option.shared() && given.value().equals(Optional.of(TextNode.valueOf(PartBinder.SHARED)))));
    }
}

package dev.loupe.runtime.internal.config;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A value with its origin. For a part, {@code value} is its type, which an object may leave to what it extends, and
 * {@code options} are the object's other keys.
 *
 * @param replaced the part of another type whose place it has taken
 */
record Setting(
        Location at,
        Optional<JsonNode> value,
        boolean isObject,
        Map<String, Setting> options,
        Optional<Setting> replaced) {
    Setting(Location at, Optional<JsonNode> value, boolean isObject, Map<String, Setting> options) {
        this(at, value, isObject, options, Optional.empty());
    }

    static Setting of(JsonNode json, Location at) {
        return of(json, at, "type");
    }

    static Setting of(JsonNode json, Location at, String typeKey) {
        Map<String, Setting> options = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry : json.properties()) {
            if (!entry.getKey().equals(typeKey)) {
                options.put(entry.getKey(), of(entry.getValue(), at.child(entry.getKey())));
            }
        }
        return new Setting(
                at, Optional.ofNullable(json.isObject() ? json.get(typeKey) : json), json.isObject(), options);
    }

    /** Whether its value, or its type, is this text. */
    boolean is(String text) {
        return value.isPresent() && text.equals(value.get().textValue());
    }

    /** This setting laid over an earlier one: an object with no new type changes options, all else replaces. */
    Setting over(Setting base) {
        if (!isObject || (value.isPresent() && !value.equals(base.value))) {
            return new Setting(
                    at, value, isObject, options, value.equals(base.value) ? base.replaced : Optional.of(base));
        }
        Map<String, Setting> merged = new LinkedHashMap<>(base.options);
        options.forEach((key, option) -> merged.merge(key, option, (earlier, later) -> later.over(earlier)));
        return new Setting(base.at, base.value, true, merged, base.replaced);
    }

    /** With the options of an earlier part of the same type, where it has none of its own. */
    Setting keeping(Optional<Setting> earlier) {
        return earlier.filter(part -> part.value.equals(value))
                .map(part -> new Setting(at, value, true, options).over(part))
                .orElse(this);
    }
}

package dev.loupe.runtime.internal.plugin;

import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Shared;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One component of a part's options record. */
public record OptionType(String name, Class<?> type, Option declared, Optional<Capability> needs, boolean shared) {
    private static final Set<Class<?>> PLAIN =
            Set.of(int.class, double.class, boolean.class, String.class, List.class, Optional.class);

    /** A record's options in order, with those of a component that is itself a record in its place. */
    static List<OptionType> allOf(Class<?> record) {
        List<OptionType> options = new ArrayList<>();
        for (RecordComponent component : record.getRecordComponents()) {
            options.addAll(isGroup(component) ? allOf(component.getType()) : List.of(of(component)));
        }
        if (options.stream().map(OptionType::name).distinct().count() < options.size()) {
            throw new IllegalArgumentException("two options of " + record.getName() + " have one name");
        }
        return options;
    }

    public static boolean isGroup(RecordComponent component) {
        return component.getType().isRecord() && !component.isAnnotationPresent(Option.class);
    }

    private static OptionType of(RecordComponent component) {
        String name = component.getName();
        Option declared = component.getAnnotation(Option.class);
        Class<?> type = component.getType();
        if (declared == null) {
            throw new IllegalArgumentException("its option '" + name + "' has no @Option");
        }
        if (!PLAIN.contains(type) && !type.isEnum() && ExtensionPoint.of(type).isEmpty()) {
            throw new IllegalArgumentException("its option '" + name + "' has the unsupported type " + type.getName());
        }
        Optional<Capability> needs =
                Optional.ofNullable(component.getAnnotation(Needs.class)).map(Needs::value);
        return new OptionType(name, type, declared, needs, component.isAnnotationPresent(Shared.class));
    }

    /** The extension point, if this option holds a part. */
    public Optional<ExtensionPoint> holds() {
        return ExtensionPoint.of(type);
    }

    /** An enum's constants by the names under which users write them. */
    public Map<String, Object> choices() {
        Map<String, Object> choices = new LinkedHashMap<>();
        for (Object constant : type.getEnumConstants()) {
            choices.put(((Enum<?>) constant).name().toLowerCase(Locale.ROOT).replace('_', '-'), constant);
        }
        return choices;
    }

    /** The values allowed, in words. */
    public String allowed() {
        if (type.isEnum()) {
            return "one of " + String.join(", ", choices().keySet());
        }
        if (type == int.class || type == double.class) {
            return (type == int.class ? "a whole number" : "a number") + range();
        }
        if (type == boolean.class) {
            return "true or false";
        }
        if (type == Optional.class) {
            return "a file, or none";
        }
        return type == List.class
                ? "a list of numbers"
                : holds().map(point -> "a " + point.key()
                                + (shared ? "; unless one is named, the pipeline's own where that fits" : ""))
                        .orElse("text");
    }

    private String range() {
        String low = Double.isFinite(declared.min()) ? " from " + plain(declared.min()) : "";
        return low
                + (Double.isFinite(declared.max()) ? (low.isEmpty() ? " up to " : " to ") + plain(declared.max()) : "");
    }

    private static String plain(double number) {
        return java.math.BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}

package dev.loupe.runtime.internal.config;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.OptionType;
import dev.loupe.runtime.internal.plugin.PartType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A chosen part with a checked value for every option.
 *
 * @param values in the options' order; a held part is a {@code PartConfig}, or the slot whose part is shared
 * @param json the same, as a pipeline file would have it
 */
public record PartConfig(PartType type, Location at, List<Object> values, ObjectNode json) {
    /** The options record, if it has one. {@code heldPart} makes a held part, and {@code sharedPart} gets a slot's. */
    public Optional<Object> options(
            Function<PartConfig, Object> heldPart, Function<ExtensionPoint, Object> sharedPart) {
        List<Object> arguments = new ArrayList<>(values);
        arguments.replaceAll(value -> value instanceof PartConfig held ? heldPart.apply(held) : value);
        arguments.replaceAll(value -> value instanceof ExtensionPoint slot ? sharedPart.apply(slot) : value);
        return type.optionsRecord().map(record -> construct(record, arguments.iterator()));
    }

    /** The slots whose parts it uses, by injection or through a shared option. */
    public Stream<PartType.Dependency> dependencies() {
        List<PartType.Dependency> all = new ArrayList<>(type.dependencies());
        for (int i = 0; i < values.size(); i++) {
            if (values.get(i) instanceof ExtensionPoint slot) {
                all.add(new PartType.Dependency(
                        slot, false, type.options().get(i).needs(), Optional.empty()));
            }
        }
        return all.stream();
    }

    /** Its type and options as text. */
    public Map<String, String> description() {
        Map<String, String> description = new LinkedHashMap<>();
        // 2 and 2.0 are one value.
        for (Map.Entry<String, JsonNode> option : json.properties()) {
            JsonNode value = option.getValue();
            String text =
                    value.isNumber() ? value.decimalValue().stripTrailingZeros().toPlainString() : value.toString();
            description.put(option.getKey(), text.replace("\"", ""));
        }
        return description;
    }

    /** Whether no option has been changed. */
    public boolean hasItsDefaults() {
        return type.options().stream()
                .allMatch(option -> Json.parseValue(option.declared().value()).equals(json.get(option.name())));
    }

    /** The parts that its options hold. */
    public Stream<PartConfig> held() {
        return values.stream().filter(PartConfig.class::isInstance).map(PartConfig.class::cast);
    }

    /** This part and all below it. */
    public Stream<PartConfig> withHeld() {
        return Stream.concat(Stream.of(this), held().flatMap(PartConfig::withHeld));
    }

    /** The parts in some slots, and all below them. */
    public static Stream<PartConfig> allIn(Map<ExtensionPoint, PartConfig> slots) {
        return slots.values().stream().flatMap(PartConfig::withHeld);
    }

    /** What those parts ask of one slot. */
    static Stream<PartType.Dependency> needsOf(ExtensionPoint slot, Map<ExtensionPoint, PartConfig> slots) {
        return allIn(slots).flatMap(PartConfig::dependencies).filter(need -> need.slot() == slot);
    }

    private Object construct(Class<?> record, Iterator<Object> values) {
        RecordComponent[] components = record.getRecordComponents();
        Class<?>[] types = new Class<?>[components.length];
        Object[] arguments = new Object[components.length];
        for (int i = 0; i < components.length; i++) {
            types[i] = components[i].getType();
            arguments[i] = OptionType.isGroup(components[i]) ? construct(types[i], values) : values.next();
        }
        try {
            Constructor<?> canonical = record.getDeclaredConstructor(types);
            canonical.setAccessible(true);
            return canonical.newInstance(arguments);
        } catch (InvocationTargetException e) {
            Throwable cause = requireNonNull(e.getCause());
            throw at.error(
                    type.label() + ": " + (cause instanceof IllegalArgumentException ? cause.getMessage() : cause));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot make the options of " + type.label(), e);
        }
    }
}

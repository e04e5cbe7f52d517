package dev.loupe.flow;

import dev.loupe.api.plugin.LoupePlugin;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.testkit.FakeContext;
import jakarta.inject.Inject;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Map;

/** Makes parts and options with their declared defaults, with no pipeline and no install. */
final class ShippedParts {
    private ShippedParts() {}

    /** A part that needs no other part. */
    static <T> T part(Class<T> slot, LoupePlugin plugin, String name) {
        Constructor<?> constructor = plugin.parts().stream()
                .filter(type -> type.getAnnotation(Part.class).name().equals(name))
                .flatMap(type -> Arrays.stream(type.getDeclaredConstructors()))
                .filter(candidate -> candidate.isAnnotationPresent(Inject.class))
                .findFirst()
                .orElseThrow();
        return slot.cast(call(
                constructor,
                Arrays.stream(constructor.getParameterTypes())
                        .map(type -> type == RunContext.class ? new FakeContext() : options(type, Map.of()))
                        .toArray()));
    }

    /** Every option that is no number or switch must be {@code given}. */
    static <T> T options(Class<T> type, Map<String, Object> given) {
        return type.cast(call(
                type.getDeclaredConstructors()[0],
                Arrays.stream(type.getRecordComponents())
                        .map(option ->
                                given.containsKey(option.getName()) ? given.get(option.getName()) : defaultOf(option))
                        .toArray()));
    }

    private static Object defaultOf(RecordComponent option) {
        String text = option.getAnnotation(Option.class).value();
        return switch (option.getType().getName()) {
            case "int" -> Integer.valueOf(text);
            case "boolean" -> Boolean.valueOf(text);
            default -> Double.valueOf(text);
        };
    }

    private static Object call(Constructor<?> constructor, Object... arguments) {
        try {
            constructor.setAccessible(true);
            return constructor.newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot call " + constructor, e);
        }
    }
}

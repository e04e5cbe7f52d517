package dev.loupe.runtime.internal.plugin;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.FeatureExtractor;
import dev.loupe.api.map.MapView;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.DefaultPart;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import java.lang.reflect.Constructor;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What a part's class declares: its name, options and needs. */
public record PartType(
        String plugin,
        ExtensionPoint point,
        Part declared,
        Constructor<?> constructor,
        Optional<Class<?>> optionsRecord,
        List<OptionType> options,
        List<Dependency> dependencies) {
    private static final Set<Class<?>> SERVICES = Set.of(CameraModel.class, RunContext.class, MapView.class);

    /** A part's use of the part in another slot. */
    public record Dependency(
            ExtensionPoint slot, boolean optional, Optional<Capability> needs, Optional<String> defaultPart) {}

    /** Reads a class's declarations, and throws IllegalArgumentException with the reason if they are wrong. */
    static List<PartType> of(String plugin, Class<?> implementation) {
        try {
            return pointsOf(implementation).stream()
                    .map(point -> inspect(plugin, implementation, point))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(implementation.getName() + " is no valid part: " + e.getMessage(), e);
        }
    }

    /** An extractor is listed twice: as a detector and as a descriptor. */
    private static List<ExtensionPoint> pointsOf(Class<?> implementation) {
        List<ExtensionPoint> points = Stream.of(ExtensionPoint.values())
                .filter(point -> point.type().isAssignableFrom(implementation))
                .toList();
        boolean extractor = FeatureExtractor.class.isAssignableFrom(implementation);
        if (!implementation.isAnnotationPresent(Part.class)
                || points.size() != (extractor ? 0 : 1)
                || implementation.getDeclaredConstructors().length != 1) {
            throw new IllegalArgumentException(
                    "it needs @Part, exactly one extension point and exactly one constructor");
        }
        return extractor ? List.of(ExtensionPoint.DETECTOR, ExtensionPoint.DESCRIPTOR) : points;
    }

    private static PartType inspect(String plugin, Class<?> implementation, ExtensionPoint point) {
        Part declared = requireNonNull(implementation.getAnnotation(Part.class));
        Constructor<?>[] constructors = implementation.getDeclaredConstructors();
        if (!declared.name().matches("[A-Za-z0-9][\\w-]*") || declared.name().equals("none")) {
            throw new IllegalArgumentException("'" + declared.name() + "' cannot be a type name");
        }
        Optional<Class<?>> optionsRecord = Optional.empty();
        List<Dependency> dependencies = new ArrayList<>();
        for (Parameter parameter : constructors[0].getParameters()) {
            if (parameter.getType().isRecord() && optionsRecord.isEmpty()) {
                optionsRecord = Optional.of(parameter.getType());
            } else if (!point.isMadeByRun()) {
                throw new IllegalArgumentException("a " + point.key() + " can take only its options");
            } else if (!SERVICES.contains(parameter.getType())) {
                dependencies.add(dependency(parameter));
            }
        }
        List<OptionType> options = optionsRecord.map(OptionType::allOf).orElse(List.of());
        return new PartType(plugin, point, declared, constructors[0], optionsRecord, options, dependencies);
    }

    private static Dependency dependency(Parameter parameter) {
        boolean optional = parameter.getType() == Optional.class;
        Class<?> wanted = optional
                        && parameter.getParameterizedType() instanceof ParameterizedType generic
                        && generic.getActualTypeArguments()[0] instanceof Class<?> inner
                ? inner
                : parameter.getType();
        ExtensionPoint slot = ExtensionPoint.of(wanted)
                .filter(ExtensionPoint::isSlot)
                .orElseThrow(() -> new IllegalArgumentException("the runtime cannot inject " + wanted.getName()));
        return new Dependency(
                slot,
                optional,
                Optional.ofNullable(parameter.getAnnotation(Needs.class)).map(Needs::value),
                Optional.ofNullable(parameter.getAnnotation(DefaultPart.class)).map(DefaultPart::value));
    }

    public String name() {
        return declared.name();
    }

    public Class<?> implementation() {
        return constructor.getDeclaringClass();
    }

    public boolean isExtractor() {
        return FeatureExtractor.class.isAssignableFrom(implementation());
    }

    public boolean offers(Capability capability) {
        return List.of(declared.offers()).contains(capability) || ReleasedParts.offers(this, capability);
    }

    /** Such as {@code detector 'fast'}. */
    public String label() {
        return point.key() + " '" + name() + "'";
    }
}

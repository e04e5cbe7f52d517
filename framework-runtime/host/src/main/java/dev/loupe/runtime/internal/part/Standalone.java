package dev.loupe.runtime.internal.part;

import dev.loupe.api.feature.FeatureExtractor;
import dev.loupe.api.input.InputException;
import dev.loupe.api.output.Exporter;
import dev.loupe.runtime.internal.config.PartBinder;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.OpenParts;
import dev.loupe.runtime.internal.plugin.PartType;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Makes the parts that live outside a run, such as cameras and exporters, which take nothing but their options. */
public final class Standalone {
    private Standalone() {}

    /** The part, and those that it holds, are added to {@code open}. */
    public static <T> T create(Class<T> type, PartConfig config, OpenParts open) {
        Function<ExtensionPoint, Object> noSlots = slot -> {
            String use = config.type().label() + " uses the pipeline's " + slot.key();
            throw config.at().error(use + ", so it works only in a pipeline");
        };
        Object[] options = config.options(held -> create(Object.class, held, open), noSlots).stream()
                .toArray();
        try {
            config.type().constructor().setAccessible(true);
            Object part = config.type().constructor().newInstance(options);
            open.add(part);
            ExtensionPoint role = config.type().point();
            return type.cast(part instanceof FeatureExtractor both ? new CachedExtractor(both).in(role) : part);
        } catch (ReflectiveOperationException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw cause instanceof InputException refusal
                    ? refusal
                    : Blame.failure(config.type(), "while starting", cause);
        }
    }

    /** A part with its default options, which stays open until the plugins are unloaded. */
    public static <T> T create(Class<T> type, PartType part, Catalog catalog) {
        return create(type, new PartBinder(catalog).defaults(part), catalog.open());
    }

    /** The {@linkplain Catalog#chosen chosen} part of an extension point; empty if none is installed. */
    public static <T> Optional<T> chosen(Class<T> type, Catalog catalog) {
        return catalog.chosen(part -> part.point().type() == type).map(part -> create(type, part, catalog));
    }

    /** An exporter that is made and closed for each export, so that its files are whole when they are delivered. */
    public static Exporter exporter(PartConfig config) {
        return (result, folder) -> {
            OpenParts open = new OpenParts();
            List<Exception> failures;
            try {
                create(Exporter.class, config, open).export(result, folder);
            } finally {
                failures = open.closeAll();
            }
            if (!failures.isEmpty()) {
                throw Blame.failure(config.type(), "while closing", failures.get(0));
            }
        };
    }
}

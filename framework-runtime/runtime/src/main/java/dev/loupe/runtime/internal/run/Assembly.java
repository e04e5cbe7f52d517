package dev.loupe.runtime.internal.run;

import com.google.inject.Binder;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.ProvisionException;
import com.google.inject.Scopes;
import com.google.inject.util.Types;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.FeatureExtractor;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.verdict.ResultCheck;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.part.Blame;
import dev.loupe.runtime.internal.part.CachedExtractor;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.OpenParts;
import java.lang.reflect.Constructor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The object graph of one run: an injector of its own, with explicit bindings only. */
public final class Assembly implements AutoCloseable {
    private final Injector injector;
    private final Context context;
    private final Blame blame;
    private final BiFunction<ExtensionPoint, Object, Object> standIn;
    private final PipelineConfig pipeline;
    private final List<Object> given;
    private final OpenParts open = new OpenParts();
    private final Map<Map<String, String>, CachedExtractor> extractors = new HashMap<>();

    /**
     * In place of the part in a slot, the others get what {@code standIn} makes of it.
     *
     * @param given objects that replace the slots, the map or the context whose interface they have
     */
    Assembly(
            PipelineConfig pipeline,
            CameraModel camera,
            Context context,
            Blame blame,
            BiFunction<ExtensionPoint, Object, Object> standIn,
            List<Object> given) {
        this.given = given;
        this.pipeline = pipeline;
        this.standIn = standIn;
        this.context = context;
        this.blame = blame;
        injector = Guice.createInjector(binder -> {
            binder.requireExplicitBindings();
            binder.disableCircularProxies();
            binder.bind(CameraModel.class).toInstance(camera);
            binder.bind(RunContext.class).toInstance(given(RunContext.class).orElse(context));
            if (given(MapView.class).isPresent()) {
                binder.bind(MapView.class).toInstance(given(MapView.class).get());
            } else if (pipeline.slots().containsKey(ExtensionPoint.MAP_STORE)) {
                binder.bind(MapView.class).to(MapStore.class);
            }
            for (ExtensionPoint slot : ExtensionPoint.slots()) {
                bindSlot(binder, slot.type(), pipeline.slots().get(slot));
            }
        });
    }

    /** A pipeline's parts with a context of their own, and no frame loop. */
    public static Assembly outsideRun(
            PipelineConfig pipeline,
            CameraModel camera,
            RunSettings settings,
            Consumer<String> warnings,
            Object... given) {
        Context context = new Context(
                pipeline.seed(),
                settings,
                warnings,
                reason -> warnings.accept(reason.message()),
                new StageClock(),
                new Tracer(false));
        return new Assembly(
                pipeline, camera, context, Blame.of(pipeline, List.of()), (slot, part) -> part, List.of(given));
    }

    /** One part in its slot, with no others. */
    public static Assembly alone(PartConfig config) {
        if (!config.withHeld().allMatch(part -> part.type().dependencies().isEmpty())) {
            throw config.at()
                    .error(config.type().label() + " uses the parts of other slots, so it works only in a pipeline");
        }
        PipelineConfig pipeline = PipelineConfig.of(Map.of(config.type().point(), config));
        return outsideRun(pipeline, new NoLens(1000, 1000), RunSettings.defaults(), warning -> {});
    }

    /** The part in a slot, made with all that it needs when first asked for. */
    public <T> Optional<T> slot(Class<T> type) {
        return made(() -> injector.getInstance(optionalKey(type)));
    }

    /** A new instance of one of the pipeline's checks. */
    ResultCheck check(PartConfig config) {
        return made(() -> (ResultCheck) create(config, config));
    }

    /** The same by its name; empty unless the pipeline has it on. */
    public Optional<ResultCheck> check(String name) {
        return pipeline.checks().on().stream()
                .filter(check -> check.type().name().equals(name))
                .findFirst()
                .map(this::check);
    }

    /** New instances of the parts in one of the pipeline's lists. */
    public <T> List<T> list(Class<T> kind) {
        return ExtensionPoint.of(kind).stream()
                .flatMap(point -> pipeline.lists().get(point).stream())
                .map(config -> made(() -> kind.cast(create(config, config))))
                .toList();
    }

    private <T> T made(Supplier<T> maker) {
        try {
            return maker.get();
        } catch (ProvisionException e) {
            Throwable cause = e;
            while (cause instanceof ProvisionException && cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw cause instanceof InputException refusal ? refusal : blame.explain(cause, "while starting");
        }
    }

    private <T> Optional<T> given(Class<T> type) {
        return given.stream().filter(type::isInstance).map(type::cast).findFirst();
    }

    private <T> void bindSlot(Binder binder, Class<T> type, @Nullable PartConfig chosen) {
        Optional<T> replacement = given(type);
        if (replacement.isPresent() || chosen == null) {
            replacement.ifPresent(part -> binder.bind(type).toInstance(part));
            binder.bind(optionalKey(type)).toInstance(replacement);
            return;
        }
        Provider<T> maker = () -> type.cast(createInSlot(chosen));
        binder.bind(type).toProvider(maker).in(Scopes.SINGLETON);
        Provider<T> part = binder.getProvider(type);
        binder.bind(optionalKey(type)).toProvider((Provider<Optional<T>>) () -> Optional.of(part.get()));
    }

    /** {@code holder} is the part in whose options this one is, or the part itself. */
    private Object create(PartConfig config, PartConfig holder) {
        Object part = config.type().isExtractor()
                ? extractorFor(config, holder).in(config.type().point())
                : construct(config);
        context.register(part, config);
        return part;
    }

    /** An extractor is made once for each set of options. A descriptor with its defaults takes the detector's. */
    private CachedExtractor extractorFor(PartConfig config, PartConfig holder) {
        PartConfig leading = Stream.concat(holder.held(), pipeline.slots().values().stream())
                .filter(other -> other.type().point() == ExtensionPoint.DETECTOR
                        && other.type().implementation() == config.type().implementation())
                .filter(other -> config.type().point() == ExtensionPoint.DESCRIPTOR && config.hasItsDefaults())
                .findFirst()
                .orElse(config);
        CachedExtractor known = extractors.get(leading.description());
        if (known == null) {
            known = new CachedExtractor((FeatureExtractor) construct(leading));
            extractors.put(leading.description(), known);
        }
        return known;
    }

    /** A child injector for each part lets one class appear twice in a pipeline with different options. */
    private Object construct(PartConfig config) {
        Optional<Object> options =
                config.options(held -> create(held, /* holder= */ config), slot -> injector.getInstance(slot.type()));
        Object part = injector.createChildInjector(binder -> {
                    options.ifPresent(record -> bindInstance(binder, record.getClass(), record));
                    bindConstructor(binder, config.type().constructor());
                })
                .getInstance(config.type().implementation());
        open.add(part);
        return part;
    }

    private Object createInSlot(PartConfig config) {
        Object part = standIn.apply(config.type().point(), create(config, config));
        context.register(part, config);
        return part;
    }

    private static <T> void bindInstance(Binder binder, Class<T> type, Object instance) {
        binder.bind(type).toInstance(type.cast(instance));
    }

    private static <T> void bindConstructor(Binder binder, Constructor<T> constructor) {
        binder.bind(constructor.getDeclaringClass()).toConstructor(constructor);
    }

    @SuppressWarnings("unchecked") // The key is built from exactly this type.
    private static <T> Key<Optional<T>> optionalKey(Class<T> type) {
        return (Key<Optional<T>>) Key.get(Types.newParameterizedType(Optional.class, type));
    }

    /** Stops the jobs, then closes every part. One that fails is a warning, since the result is already there. */
    @Override
    public void close() {
        context.close();
        for (Exception failure : open.closeAll()) {
            context.warn(String.valueOf(blame.explain(failure, "while closing").getMessage()));
        }
    }
}

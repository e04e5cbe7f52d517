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
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.lang.reflect.Constructor;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;

/** The object graph of one run: an injector of its own, with explicit bindings only. */
public final class Assembly implements AutoCloseable {
    private final Injector injector;
    private final Context context;
    private final Blame blame;
    private final BiFunction<ExtensionPoint, Object, Object> standIn;
    private final Deque<AutoCloseable> toClose = new ArrayDeque<>();

    Assembly(PipelineConfig pipeline, CameraModel camera, Context context, Blame blame) {
        this(pipeline, camera, context, blame, (slot, part) -> part);
    }

    /** In place of the part in a slot, the others get what {@code standIn} makes of it. */
    Assembly(
            PipelineConfig pipeline,
            CameraModel camera,
            Context context,
            Blame blame,
            BiFunction<ExtensionPoint, Object, Object> standIn) {
        this.standIn = standIn;
        this.context = context;
        this.blame = blame;
        injector = Guice.createInjector(binder -> {
            binder.requireExplicitBindings();
            binder.disableCircularProxies();
            binder.bind(CameraModel.class).toInstance(camera);
            binder.bind(RunContext.class).toInstance(context);
            if (pipeline.slots().containsKey(ExtensionPoint.MAP_STORE)) {
                binder.bind(MapView.class).to(MapStore.class);
            }
            for (ExtensionPoint slot : ExtensionPoint.slots()) {
                bindSlot(
                        binder,
                        slot.type(),
                        Optional.ofNullable(pipeline.slots().get(slot)));
            }
        });
    }

    /** Makes a part that lives outside a run, such as a camera, and takes nothing but its options. */
    public static <T> T standalone(Class<T> type, PartConfig config) {
        Object[] options =
                config.options(held -> standalone(Object.class, held)).stream().toArray();
        try {
            config.type().constructor().setAccessible(true);
            return type.cast(config.type().constructor().newInstance(options));
        } catch (ReflectiveOperationException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw cause instanceof InputException refusal
                    ? refusal
                    : Blame.failure(config.type(), "while starting", cause);
        }
    }

    /** The part in a slot, made with all that it needs when first asked for. */
    <T> Optional<T> slot(Class<T> type) {
        try {
            return injector.getInstance(optionalKey(type));
        } catch (ProvisionException e) {
            Throwable cause = e;
            while (cause instanceof ProvisionException && cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw cause instanceof InputException refusal ? refusal : blame.explain(cause, "while starting");
        }
    }

    private <T> void bindSlot(Binder binder, Class<T> type, Optional<PartConfig> chosen) {
        if (chosen.isEmpty()) {
            binder.bind(optionalKey(type)).toInstance(Optional.empty());
            return;
        }
        binder.bind(type)
                .toProvider((Provider<T>) () -> type.cast(createInSlot(chosen.get())))
                .in(Scopes.SINGLETON);
        Provider<T> part = binder.getProvider(type);
        binder.bind(optionalKey(type)).toProvider((Provider<Optional<T>>) () -> Optional.of(part.get()));
    }

    /** A child injector for each part lets one class appear twice in a pipeline with different options. */
    private Object create(PartConfig config) {
        Optional<Object> options = config.options(this::create, slot -> injector.getInstance(slot.type()));
        Object part = injector.createChildInjector(binder -> {
                    options.ifPresent(record -> bindInstance(binder, record.getClass(), record));
                    bindConstructor(binder, config.type().constructor());
                })
                .getInstance(config.type().implementation());
        context.register(part, config);
        if (part instanceof AutoCloseable closeable) {
            toClose.push(closeable);
        }
        return part;
    }

    private Object createInSlot(PartConfig config) {
        Object part = standIn.apply(config.type().point(), create(config));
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

    /** Closes every part, the last made first; one that fails is a warning, since the result is already there. */
    @Override
    public void close() {
        while (!toClose.isEmpty()) {
            try {
                toClose.pop().close();
            } catch (Exception e) {
                context.warn(String.valueOf(blame.explain(e, "while closing").getMessage()));
            }
        }
    }
}

package dev.loupe.runtime.internal.run;

import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.verdict.Reason;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.job.Workers;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.nio.file.Path;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The {@link RunContext} of one run. */
final class Context implements RunContext, AutoCloseable {
    private final long seed;
    private final RunSettings settings;
    private final Consumer<String> listener;
    private final Consumer<Reason> doubtListener;
    private final StageClock clock;
    private final Workers workers;
    private final Tracer tracer;
    private final PartClock partClock;
    private final Set<String> askedSensors = ConcurrentHashMap.newKeySet();
    private final Map<Object, PartConfig> parts = Collections.synchronizedMap(new IdentityHashMap<>());
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Set<Reason> doubts = new LinkedHashSet<>();

    Context(
            long seed,
            RunSettings settings,
            Consumer<String> listener,
            Consumer<Reason> doubtListener,
            StageClock clock,
            Tracer tracer) {
        this.tracer = tracer;
        partClock = new PartClock(tracer);
        this.seed = seed;
        this.settings = settings;
        this.listener = listener;
        this.doubtListener = doubtListener;
        this.clock = clock;
        this.workers = new Workers("job", settings.threads() == 1 ? 0 : settings.threads());
    }

    @Override
    public long seed() {
        return seed;
    }

    @Override
    public OptionalDouble cameraHeight() {
        return settings.cameraHeight();
    }

    @Override
    public boolean isRealtime() {
        return settings.isRealtime();
    }

    @Override
    public Optional<Path> models() {
        return settings.models();
    }

    @Override
    public Optional<SensorLog> telemetry(Sensor sensor) {
        return telemetry(sensor.key());
    }

    @Override
    public Optional<SensorLog> telemetry(String name) {
        askedSensors.add(name);
        return settings.telemetry().stream()
                .filter(log -> log.name().equals(name) && log.size() > 0)
                .findFirst();
    }

    /** The logs of plugins' own kinds that no part has asked for. */
    Stream<SensorLog> unusedLogs() {
        return settings.telemetry().stream()
                .filter(log -> log.sensor() == Sensor.OTHER && !askedSensors.contains(log.name()));
    }

    @Override
    public Tracer trace() {
        return tracer;
    }

    PartClock partClock() {
        return partClock;
    }

    @Override
    public synchronized void warn(String message) {
        if (warnings.add(message)) {
            listener.accept(message);
        }
    }

    @Override
    public void doubt(Reason reason) {
        doubt(reason, reason.message());
    }

    /** The same, with other words for it among the warnings. */
    synchronized void doubt(Reason reason, String warning) {
        if (doubts.add(reason)) {
            list(warning);
            announce(reason);
        }
    }

    /** Tells the listener of a reason that the caller keeps. */
    synchronized void announce(Reason reason) {
        doubtListener.accept(reason);
    }

    /** Keeps a warning with the result, and tells nobody. */
    synchronized void list(String warning) {
        warnings.add(warning);
    }

    synchronized List<Reason> doubts() {
        return List.copyOf(doubts);
    }

    void register(Object part, PartConfig config) {
        parts.put(part, config);
    }

    @Override
    public Map<String, String> describe(Object part) {
        PartConfig config = parts.get(part);
        // An object that a program has put in a slot has no options.
        return config == null ? Map.of("type", part.getClass().getSimpleName()) : config.description();
    }

    synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public <T> Job<T> start(String stage, Supplier<T> work) {
        ExtensionPoint owner = partClock.current();
        Job<T> job = workers.start(() -> partClock.time(owner, () -> clock.time(stage, work)));
        return () -> partClock.time(null, job::join);
    }

    @Override
    public <T> List<T> map(String stage, int count, IntFunction<T> work) {
        ExtensionPoint owner = partClock.current();
        IntFunction<T> timed = index -> partClock.time(owner, () -> clock.time(stage, () -> work.apply(index)));
        return partClock.time(null, () -> workers.map(count, timed));
    }

    @Override
    public void close() {
        workers.close();
    }
}

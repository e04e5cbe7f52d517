package dev.loupe.testkit;

import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.verdict.Reason;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/** A run's context with no threads: a job runs when it is joined. */
public final class FakeContext implements RunContext {
    private final OptionalDouble cameraHeight;
    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private final List<Reason> doubts = new CopyOnWriteArrayList<>();
    private final List<SensorLog> logs = new CopyOnWriteArrayList<>();

    public FakeContext() {
        cameraHeight = OptionalDouble.empty();
    }

    public FakeContext(double cameraHeight) {
        this.cameraHeight = OptionalDouble.of(cameraHeight);
    }

    /** Adds a sensor's log, and returns this context. */
    public FakeContext with(SensorLog log) {
        logs.add(log);
        return this;
    }

    @Override
    public Optional<SensorLog> telemetry(Sensor sensor) {
        return telemetry(sensor.key());
    }

    @Override
    public Optional<SensorLog> telemetry(String name) {
        return logs.stream().filter(log -> log.name().equals(name)).findFirst();
    }

    @Override
    public long seed() {
        return 0;
    }

    @Override
    public OptionalDouble cameraHeight() {
        return cameraHeight;
    }

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    @Override
    public Map<String, String> describe(Object part) {
        return Map.of("type", part.getClass().getSimpleName());
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public void doubt(Reason reason) {
        doubts.add(reason);
    }

    public List<Reason> doubts() {
        return List.copyOf(doubts);
    }

    @Override
    public <T> Job<T> start(String stage, Supplier<T> work) {
        return work::get;
    }
}

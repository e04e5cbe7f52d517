package dev.loupe.api.plugin;

import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.verdict.Reason;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What a run gives its parts. Implemented by the runtime; it may gain methods. Safe to use from any thread. */
public interface RunContext {
    /** The source of all randomness. */
    long seed();

    /** The camera's height above the road in metres, if the user gave it. */
    OptionalDouble cameraHeight();

    /** The {@code type} and options of an injected part as text, to tell what stored data was made with. */
    Map<String, String> describe(Object part);

    /** Tells the user something, once however often it is said, and keeps it with the result. */
    void warn(String message);

    /**
     * Lowers the result's grade. The reason is saved with the map, and stays when that is refined or merged. Its frames
     * are those of this run's input.
     */
    default void doubt(Reason reason) {
        warn(reason.message());
    }

    /**
     * Starts work beside the frame loop; with one thread it runs when it is joined. It may read only what nothing
     * changes meanwhile.
     *
     * @param stage the name under which its time is reported
     */
    <T> Job<T> start(String stage, Supplier<T> work);

    /**
     * Does some work for each index from 0 to before {@code count}, on the run's threads, and returns the results in
     * that order. The work may read only what nothing changes meanwhile. If some of it fails, the failure with the
     * lowest index is thrown, once no work is running any more.
     *
     * @param stage the name under which its time is reported
     */
    default <T> List<T> map(String stage, int count, IntFunction<T> work) {
        return start(stage, () -> IntStream.range(0, count).mapToObj(work).toList())
                .join();
    }

    /** Started work. There is no way to ask whether it is done: an answer would make results depend on timing. */
    @FunctionalInterface
    interface Job<T> {
        /** Waits for the result, or throws what the work threw. */
        T join();
    }

    /** The folder in which the user keeps model files, such as a network's weights, if one was given. */
    default Optional<Path> models() {
        return Optional.empty();
    }

    /** Whether frames are dropped when the loop lags. Timing then matters anyway, so long work need not be awaited. */
    default boolean isRealtime() {
        return false;
    }

    /** A sensor's samples on the frames' clock, if the run has any. */
    default Optional<SensorLog> telemetry(Sensor sensor) {
        return Optional.empty();
    }

    /** The same for a sensor of a plugin's own kind, by its {@link SensorLog#name}. */
    default Optional<SensorLog> telemetry(String name) {
        return Optional.empty();
    }

    /** Where to record counters, series and overlays for each frame. */
    default Trace trace() {
        return Trace.OFF;
    }
}

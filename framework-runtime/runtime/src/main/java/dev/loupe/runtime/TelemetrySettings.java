package dev.loupe.runtime;

import dev.loupe.api.input.InputException;
import dev.loupe.api.telemetry.Sensor;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The telemetry files that the user names, which replace the input's own logs of their sensors. Immutable. */
public final class TelemetrySettings {
    private final Map<Sensor, Path> files;
    private final List<Path> ownKinds;
    private final double timeOffset;

    private TelemetrySettings(Map<Sensor, Path> files, List<Path> ownKinds, double timeOffset) {
        this.ownKinds = ownKinds;
        this.files = files;
        this.timeOffset = timeOffset;
    }

    /** Only what is in or beside the input. */
    public static TelemetrySettings defaults() {
        return new TelemetrySettings(Map.of(), List.of(), 0);
    }

    public TelemetrySettings withGps(Path file) {
        return with(file, Sensor.GPS);
    }

    public TelemetrySettings withImu(Path file) {
        return with(file, Sensor.ACCELEROMETER, Sensor.GYROSCOPE);
    }

    public TelemetrySettings withSpeed(Path file) {
        return with(file, Sensor.SPEED);
    }

    /** Adds a file with a sensor of a plugin's own kind. */
    public TelemetrySettings withSensor(Path file) {
        return new TelemetrySettings(
                files, Stream.concat(ownKinds.stream(), Stream.of(file)).toList(), timeOffset);
    }

    /** Is added to the times of the named files; if there are none, to those of what is found. */
    public TelemetrySettings withTimeOffset(double seconds) {
        if (!Double.isFinite(seconds)) {
            throw new InputException("--time-offset must be a number of seconds, not " + seconds);
        }
        return new TelemetrySettings(files, ownKinds, seconds);
    }

    private TelemetrySettings with(Path file, Sensor... sensors) {
        Map<Sensor, Path> more = new TreeMap<>(files);
        Stream.of(sensors).forEach(sensor -> more.put(sensor, file));
        return new TelemetrySettings(more, ownKinds, timeOffset);
    }

    Map<Sensor, Path> files() {
        return files;
    }

    double timeOffset() {
        return timeOffset;
    }

    List<Path> ownKinds() {
        return ownKinds;
    }
}

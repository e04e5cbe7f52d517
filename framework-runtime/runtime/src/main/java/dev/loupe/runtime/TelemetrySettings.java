package dev.loupe.runtime;

import dev.loupe.api.input.InputException;
import dev.loupe.api.telemetry.Sensor;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The telemetry files that the user names, which replace the input's own logs of their sensors. Immutable. */
public final class TelemetrySettings {
    private final Map<Sensor, Path> files;
    private final double timeOffset;

    private TelemetrySettings(Map<Sensor, Path> files, double timeOffset) {
        this.files = files;
        this.timeOffset = timeOffset;
    }

    /** Only what is in or beside the input. */
    public static TelemetrySettings defaults() {
        return new TelemetrySettings(Map.of(), 0);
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

    /** Is added to the times of the named files; if there are none, to those of what is found. */
    public TelemetrySettings withTimeOffset(double seconds) {
        if (!Double.isFinite(seconds)) {
            throw new InputException("--time-offset must be a number of seconds, not " + seconds);
        }
        return new TelemetrySettings(files, seconds);
    }

    private TelemetrySettings with(Path file, Sensor... sensors) {
        Map<Sensor, Path> more = new TreeMap<>(files);
        Stream.of(sensors).forEach(sensor -> more.put(sensor, file));
        return new TelemetrySettings(more, timeOffset);
    }

    Map<Sensor, Path> files() {
        return files;
    }

    double timeOffset() {
        return timeOffset;
    }
}

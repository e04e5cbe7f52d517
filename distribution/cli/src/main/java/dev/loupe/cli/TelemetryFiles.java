package dev.loupe.cli;

import dev.loupe.api.telemetry.Sensor;
import dev.loupe.runtime.TelemetrySettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name sensors' logs. */
final class TelemetryFiles {
    @Option(
            names = "--gps",
            paramLabel = "FILE",
            description = "A GPS log: GPX, NMEA, DJI's SRT, or CSV with named columns.")
    private @Nullable Path gps;

    @Option(names = "--imu", paramLabel = "FILE", description = "An IMU log: EuRoC's CSV or Gyroflow's gcsv.")
    private @Nullable Path imu;

    @Option(names = "--speed", paramLabel = "FILE", description = "A CSV with the columns time and speed.")
    private @Nullable Path speed;

    @Option(
            names = "--sensor",
            paramLabel = "FILE",
            description = "The log of a sensor that a plugin reads, such as a barometer; repeatable.")
    private List<Path> ownKinds = new ArrayList<>();

    @Option(
            names = "--time-offset",
            paramLabel = "SECONDS",
            description = "Is added to the times of those files, or else of what is found.")
    private double timeOffset;

    TelemetrySettings settings() {
        TelemetrySettings settings = TelemetrySettings.defaults().withTimeOffset(timeOffset);
        for (Path file : ownKinds) {
            settings = settings.withSensor(file);
        }
        settings = gps == null ? settings : settings.withGps(gps);
        settings = imu == null ? settings : settings.withImu(imu);
        return speed == null ? settings : settings.withSpeed(speed);
    }

    /** The sensors whose files are named, by their options. */
    Map<String, Sensor> named() {
        Map<String, Sensor> named = new LinkedHashMap<>();
        if (speed != null) {
            named.put("--speed", Sensor.SPEED);
        }
        if (imu != null) {
            named.put("--imu", Sensor.ACCELEROMETER);
        }
        if (gps != null) {
            named.put("--gps", Sensor.GPS);
        }
        return named;
    }
}

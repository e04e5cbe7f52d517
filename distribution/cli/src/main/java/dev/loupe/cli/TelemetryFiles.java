package dev.loupe.cli;

import dev.loupe.runtime.TelemetrySettings;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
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
            names = "--time-offset",
            paramLabel = "SECONDS",
            description = "Is added to the times of those files, or else of what is found.")
    private double timeOffset;

    TelemetrySettings settings() {
        TelemetrySettings settings = TelemetrySettings.defaults().withTimeOffset(timeOffset);
        settings = gps == null ? settings : settings.withGps(gps);
        settings = imu == null ? settings : settings.withImu(imu);
        return speed == null ? settings : settings.withSpeed(speed);
    }

    /** The scale correctors for the named files, in the order in which they should run. */
    List<String> correctors() {
        return Stream.of(speed == null ? "" : "speed", imu == null ? "" : "imu", gps == null ? "" : "gps")
                .filter(name -> !name.isEmpty())
                .toList();
    }
}

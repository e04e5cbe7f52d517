package dev.loupe.cli;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.TelemetrySettings;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code loupe telemetry}. */
@Command(name = "telemetry", description = "Print the GPS, IMU and speed that were recorded with an input, as CSV.")
final class TelemetryCommand extends PluginCommand {
    private static final int TIME_DECIMALS = 6;

    /** A billionth of a degree is a tenth of a millimetre. */
    private static final int DECIMALS = 9;

    @Parameters(paramLabel = "INPUT", description = "A video, a folder, a bag, or a telemetry file by itself.")
    private String input = "";

    @Option(
            names = "--gps",
            paramLabel = "FILE",
            description = "A GPS log: GPX, NMEA, DJI's SRT, or CSV with named columns.")
    private @Nullable Path gps;

    @Option(names = "--imu", paramLabel = "FILE", description = "An IMU log: EuRoC's CSV, or Gyroflow's gcsv.")
    private @Nullable Path imu;

    @Option(names = "--speed", paramLabel = "FILE", description = "A CSV with the columns time and speed.")
    private @Nullable Path speed;

    @Option(
            names = "--time-offset",
            paramLabel = "SECONDS",
            description = "Is added to the times of those files, or else of what is found.")
    private double timeOffset;

    @Option(names = "--fps", paramLabel = "N", description = "The rate of images that have no times. Default: 10.")
    private double framesPerSecond = 10;

    @Option(names = "--topic", paramLabel = "NAME", description = "The image topic of a bag that has several cameras.")
    private @Nullable String topic;

    @Override
    int call(Loupe loupe) {
        FootageSettings footage = FootageSettings.defaults().withFramesPerSecond(framesPerSecond);
        TelemetrySettings settings = TelemetrySettings.defaults().withTimeOffset(timeOffset);
        settings = gps == null ? settings : settings.withGps(gps);
        settings = imu == null ? settings : settings.withImu(imu);
        settings = speed == null ? settings : settings.withSpeed(speed);
        List<SensorLog> logs = loupe.readTelemetry(
                input, topic == null ? footage : footage.withTopic(topic), settings, err()::println);
        out().println("sensor,time,x,y,z");
        for (SensorLog log : logs) {
            err().println(log.sensor().key() + ": " + log.size() + " samples from " + log.origin());
            for (int i = 0; i < log.size(); i++) {
                Vec3 value = log.value(i);
                out().println(String.join(
                        ",",
                        log.sensor().key(),
                        cell(log.time(i), TIME_DECIMALS),
                        cell(value.x(), DECIMALS),
                        cell(value.y(), DECIMALS),
                        cell(value.z(), DECIMALS)));
            }
        }
        if (logs.isEmpty()) {
            err().println("no telemetry was read for " + input);
        }
        return ExitStatus.DONE;
    }

    private static String cell(double value, int decimals) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .stripTrailingZeros()
                        .toPlainString()
                : "";
    }
}

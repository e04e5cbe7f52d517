package dev.loupe.cli;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.Decimals;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import java.math.BigDecimal;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "telemetry", description = "Print the GPS, IMU and speed that were recorded with an input, as CSV.")
final class TelemetryCommand extends PluginCommand {
    private static final int TIME_DECIMALS = 6;

    /** A billionth of a degree is a tenth of a millimetre. */
    private static final int DECIMALS = 9;

    @Parameters(paramLabel = "INPUT", description = "A video, a folder, a bag, or a telemetry file by itself.")
    private String input = "";

    @Mixin
    private TelemetryFiles files = new TelemetryFiles();

    @Option(names = "--fps", paramLabel = "N", description = "The rate of images that have no times. Default: 10.")
    private double framesPerSecond = 10;

    @Mixin
    private TopicOption topic = new TopicOption();

    @Override
    int call(Loupe loupe) {
        FootageSettings footage = FootageSettings.defaults().withFramesPerSecond(framesPerSecond);

        List<SensorLog> logs = loupe.readTelemetry(input, topic.applyTo(footage), files.settings(), err()::println);
        out().println("sensor,time,x,y,z");
        for (SensorLog log : logs) {
            err().println(log.name() + ": " + log.size() + " samples from " + log.origin());
            for (int i = 0; i < log.size(); i++) {
                Vec3 value = log.value(i);
                String xyz =
                        cell(value.x(), DECIMALS) + "," + cell(value.y(), DECIMALS) + "," + cell(value.z(), DECIMALS);
                out().println(log.name() + "," + cell(log.time(i), TIME_DECIMALS) + "," + xyz);
            }
        }
        if (logs.isEmpty()) {
            err().println("no telemetry was read for " + input);
        }
        return ExitStatus.DONE;
    }

    private static String cell(double value, int decimals) {
        return Double.isFinite(value)
                ? new BigDecimal(Decimals.fixed(value, decimals))
                        .stripTrailingZeros()
                        .toPlainString()
                : "";
    }
}

package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.api.telemetry.KnownDistance;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Planner;
import dev.loupe.runtime.RunSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options by which {@code run} gets metres from sensors or from a known distance. */
final class TelemetryOptions {
    private static final Pattern DISTANCE = Pattern.compile("(\\d{1,9}):(\\d{1,9})=(\\d+\\.?\\d*|\\.\\d+)");

    @Mixin
    private TelemetryFiles files = new TelemetryFiles();

    @Option(names = "--no-telemetry", description = "Ignore all GPS, IMU and speed.")
    private boolean ignored;

    @Option(
            names = "--distance",
            paramLabel = "FRAME:FRAME=METRES",
            description = "A known distance between the camera's positions in two frames; repeatable.")
    private List<String> distances = new ArrayList<>();

    /** The settings with the logs and the distances. */
    RunSettings read(
            Loupe loupe, List<String> inputs, FootageSettings footage, RunSettings settings, Consumer<String> notices) {
        RunSettings measured = settings.withDistances(
                distances.stream().map(TelemetryOptions::distance).toList());
        if (ignored && !files.named().isEmpty()) {
            notices.accept("--no-telemetry is given, so "
                    + String.join(" and ", files.named().keySet()) + " is ignored");
        }
        return ignored
                ? measured
                : measured.withTelemetry(loupe.readTelemetry(inputs, footage, files.settings(), notices));
    }

    private static KnownDistance distance(String text) {
        java.util.regex.Matcher parts = DISTANCE.matcher(text);
        if (!parts.matches()) {
            throw new InputException("--distance " + text + ": expected FRAME:FRAME=METRES, such as 0:250=12.5");
        }
        return new KnownDistance(
                Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)), Double.parseDouble(parts.group(3)));
    }

    /** A file that is named is to be used. */
    Planner applyTo(Planner given) {
        Planner planner = given;
        if (!ignored) {
            for (Sensor sensor : files.named().values()) {
                planner = planner.withSensor(sensor);
            }
        }
        return planner;
    }
}

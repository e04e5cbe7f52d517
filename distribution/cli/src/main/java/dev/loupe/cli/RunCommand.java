package dev.loupe.cli;

import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.eval.GroundTruth;
import dev.loupe.cli.report.TraceFile;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Planner;
import dev.loupe.runtime.RunPlan;
import dev.loupe.runtime.RunSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = "Map a video, a folder of images, a dataset's or a rig's folder, a camera or a stream.")
final class RunCommand extends PluginCommand {

    @Parameters(
            paramLabel = "INPUT",
            arity = "1..*",
            description =
                    "A video, a folder, a stream's URL or SDP file, /dev/videoN or camera:N. Several are the chapters of one recording.")
    private List<String> inputs = new ArrayList<>();

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder for the results.")
    private Path out = Path.of("");

    @Mixin
    private FootageOptions footageOptions = new FootageOptions();

    @Option(
            names = "--camera-height",
            paramLabel = "METRES",
            description = "The height above the road, for the pipeline's scaleCorrector.")
    private @Nullable Double cameraHeight;

    @Option(
            names = "--truth",
            paramLabel = "FILE",
            description = "Ground truth to score the result against. Default: the dataset's own.")
    private @Nullable Path truthFile;

    @Option(names = "--realtime", description = "Drop frames instead of lagging; a recording plays at its own speed.")
    private boolean realtime;

    @Option(names = "--trace", description = "Record what each part does in each frame, for the report.")
    private boolean traced;

    @Mixin
    private PipelineOptions options = new PipelineOptions();

    @Mixin
    private MapOptions mapOptions = new MapOptions();

    @Mixin
    private ViewOptions viewOptions = new ViewOptions();

    @Mixin
    private TelemetryOptions telemetry = new TelemetryOptions();

    @Mixin
    private StrictOption strict = new StrictOption();

    @Override
    int call(Loupe loupe) throws IOException {
        String input = inputs.get(0);
        RunSettings given = options.settings(cameraHeight)
                .withRealtime(realtime)
                .withTrace(traced)
                .withRecordingName(Mapping.titleOf(input));
        given = mapOptions.applyTo(given, loupe, out);
        Planner planner = telemetry.applyTo(mapOptions.applyTo(options.planner(loupe)));
        // A wrong pipeline is found before the footage is opened, which can take long.
        planner.forRun(given, notice -> {});
        Optional<GroundTruth> truth = truthFile == null
                ? GroundTruth.beside(input, err()::println)
                : Optional.of(GroundTruth.read(truthFile, err()::println));
        FootageSettings reading = footageOptions.settings(loupe).withThreads(given.threads());
        try (Footage footage = loupe.openFootage(inputs, reading, err()::println);
                TraceFile trace = traced ? new TraceFile() : null) {
            RunSettings settings = telemetry.read(loupe, inputs, reading, given, err()::println);
            OutputFolder folder = OutputFolder.open(out);
            RunPlan plan = planner.forRun(footage, mapOptions.withCheckpoints(settings, folder), err()::println);
            return strict.status(
                    new Mapping(loupe, plan.pipeline(), plan.settings(), console(), Optional.ofNullable(trace))
                            .run(Mapping.titleOf(input), footage, viewOptions, truth, folder));
        }
    }
}

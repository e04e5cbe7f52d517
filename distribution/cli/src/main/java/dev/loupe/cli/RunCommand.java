package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.eval.GroundTruth;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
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

/** {@code loupe run}. */
@Command(
        name = "run",
        description = "Map a video, a folder of images, a dataset's or a rig's folder, a camera or a stream.")
final class RunCommand extends PluginCommand {
    private static final String ESTIMATOR = "cameraEstimator=self-calibration";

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

    @Mixin
    private PipelineOptions options = new PipelineOptions();

    @Mixin
    private MapOptions mapOptions = new MapOptions();

    @Mixin
    private ViewOptions viewOptions = new ViewOptions();

    @Mixin
    private TelemetryOptions telemetry = new TelemetryOptions();

    @Override
    int call(Loupe loupe) throws IOException {
        String input = inputs.get(0);
        RunSettings given = options.settings().withRealtime(realtime).withRecordingName(Mapping.titleOf(input));
        MapOptions.Choice choice = mapOptions.choose(
                loupe,
                options,
                cameraHeight == null ? given : given.withCameraHeight(cameraHeight),
                out,
                err()::println);
        Optional<GroundTruth> truth = truthFile == null
                ? GroundTruth.beside(input, err()::println)
                : Optional.of(GroundTruth.read(truthFile, Optional.empty(), err()::println));
        FootageSettings reading = footageOptions.settings(loupe);
        try (Footage footage = loupe.openFootage(inputs, reading, err()::println)) {
            RunSettings settings = telemetry.read(loupe, inputs, reading, choice.settings(), err()::println);
            OutputFolder folder = OutputFolder.open(out);
            Pipeline pipeline = completed(loupe, choice.pipeline(), footage, settings);
            ScaleCorrectors.of(loupe, pipeline).announce(settings.telemetry(), err()::println);
            return new Mapping(loupe, pipeline, mapOptions.withCheckpoints(settings, folder), viewOptions, out(), err())
                    .run(Mapping.titleOf(input), footage, truth, folder);
        }
    }

    /** The pipeline with the parts that this footage and its telemetry call for. */
    private Pipeline completed(Loupe loupe, Pipeline chosen, Footage footage, RunSettings settings) throws IOException {
        // A pipeline file or a saved map may be older than the slot.
        boolean estimate =
                !chosen.uses("cameraEstimator") && footage.needsEstimate() && !footageOptions.givesFieldOfView();
        if (estimate) {
            err().println("to find the camera, the pipeline gets " + ESTIMATOR);
            options.implying(ESTIMATOR);
        }
        boolean open = !options.namesPipeline() && !options.sets(ScaleCorrectors.SLOT) && !mapOptions.onlyLocalizes();
        Optional<String> correctors =
                ScaleCorrectors.of(loupe, chosen).adding(telemetry.correctors(settings.telemetry(), open));
        if (correctors.isPresent() && mapOptions.onlyLocalizes()) {
            throw new InputException(
                    "--localize keeps the map's frame and scale, so it takes no --gps, --imu, --speed or --distance");
        }
        correctors.ifPresent(options::concluding);
        return estimate || correctors.isPresent()
                ? mapOptions
                        .choose(loupe, options, settings, out, repeated -> {})
                        .pipeline()
                : chosen;
    }
}

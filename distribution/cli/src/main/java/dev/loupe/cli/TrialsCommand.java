package dev.loupe.cli;

import com.google.common.collect.Streams;
import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.compare.Trials;
import dev.loupe.cli.eval.GroundTruth;
import dev.loupe.cli.task.Cluster;
import dev.loupe.cli.task.LocalCluster;
import dev.loupe.cli.task.Places;
import dev.loupe.runtime.FootageSettings;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.RunSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** A command that tries settings on some inputs, with the options that all its runs get. */
abstract class TrialsCommand extends PluginCommand {
    private static final int MAX_SEEDS = 10_000;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The folder for the runs and the results.")
    private Path out = Path.of("");

    @Option(
            names = "--truth",
            paramLabel = "FILE",
            description = "The ground truth, where there is one input. Default: each dataset's own.")
    private @Nullable Path truthFile;

    @Mixin
    private FootageOptions footageOptions = new FootageOptions();

    @Option(names = "--camera-height", paramLabel = "METRES", description = "As for run.")
    private @Nullable Double cameraHeight;

    @Mixin
    @SuppressWarnings("UnusedVariable") // Its options are only passed on.
    private TelemetryOptions telemetry = new TelemetryOptions();

    @Option(names = "--threads", paramLabel = "N", description = "As for run.")
    private @Nullable Integer threads;

    @Mixin
    private Models models = new Models();

    @Mixin
    private MasterOption master = new MasterOption();

    /** Finds what would fail every run, before the first. */
    final OutputFolder prepare(Loupe loupe, List<String> inputs, int seeds) {
        reading(loupe);
        settings();
        if (seeds < 1 || seeds > MAX_SEEDS) {
            throw new InputException("--seeds must be from 1 to " + MAX_SEEDS + ", not " + seeds);
        }
        if (truthFile != null && inputs.size() > 1) {
            throw new InputException(
                    "--truth goes with one input; with several, put each one's beside it as groundtruth.tum");
        }
        if (truthFile != null) {
            GroundTruth.read(truthFile, err()::println);
        }
        if (Places.isRemote(out.toString())) {
            throw new InputException("--out " + out + ": " + spec().name()
                    + " needs a folder of this machine, which with --master the executors must share");
        }
        return OutputFolder.open(out);
    }

    /** The pipeline that is named, or the one that a run would take. */
    final String pipelineOr(@Nullable String named) {
        return Objects.requireNonNullElse(named, cameraHeight == null ? "general" : "drive");
    }

    final FootageSettings reading(Loupe loupe) {
        return footageOptions.settings(loupe);
    }

    final RunSettings settings() {
        RunSettings settings =
                threads == null ? models.settings() : models.settings().withThreads(threads);
        return cameraHeight == null ? settings : settings.withCameraHeight(cameraHeight);
    }

    final Optional<GroundTruth> truthOf(String input) {
        return truthFile == null
                ? GroundTruth.beside(input, err()::println)
                : Optional.of(GroundTruth.read(truthFile, notice -> {}));
    }

    /** {@code more} names further options that the runs get if they are given. */
    final Trials trials(Loupe loupe, String... more) {
        return new Trials(loupe, passedOn(more), out, err()::println);
    }

    /** On this machine the runs go one at a time, so that their times compare. */
    final Cluster cluster(List<String> pipelines) throws IOException {
        List<String> options = new ArrayList<>(passedOn());
        pipelines.forEach(pipeline -> options.add("--pipeline=" + pipeline));
        return master.open(
                new LocalCluster(1, settings().threads(), Optional.empty(), Interrupts::signalled),
                options,
                err()::println);
    }

    private List<String> passedOn(String... more) {
        Stream<String> mixed = Stream.of(new FootageOptions(), new TelemetryOptions())
                .flatMap(mixin -> CommandSpec.forAnnotatedObject(mixin).options().stream())
                .map(OptionSpec::longestName);
        return given(Streams.concat(
                mixed, Stream.of("--camera-height", "--truth", "--models", "--plugins"), Stream.of(more)));
    }
}

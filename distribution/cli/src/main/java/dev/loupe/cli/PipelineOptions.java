package dev.loupe.cli;

import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.Planner;
import dev.loupe.runtime.RunSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options by which {@code run} and {@code demo} choose what runs, and how. */
final class PipelineOptions {
    @Option(
            names = "--pipeline",
            paramLabel = "NAME|FILE",
            description =
                    "An installed pipeline or a pipeline file. Default: that of --map; drive with --camera-height; otherwise general.")
    private @Nullable String pipeline;

    @Mixin
    private Overrides overrides = new Overrides();

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The seed of all randomness. Default: the pipeline's, or 0.")
    private @Nullable Long seed;

    @Option(names = "--no-refine", description = "Skip the final refinement.")
    private boolean noRefine;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "How many cores to keep busy; the result is the same at any count.")
    private @Nullable Integer threads;

    @Mixin
    private Models models = new Models();

    Planner planner(Loupe loupe) {
        Planner planner = loupe.planner();
        planner = pipeline == null ? planner : planner.withPipeline(pipeline);
        for (String assignment : overrides.assignments()) {
            planner = planner.withOverride(assignment);
        }
        planner = noRefine ? planner.withOverride("refiner=none") : planner;
        return seed == null ? planner : planner.withOverride("seed=" + seed);
    }

    /** For frames of a known camera, with no other input. */
    Pipeline pipeline(Loupe loupe) {
        return planner(loupe).forRun(settings(), notice -> {}).pipeline();
    }

    RunSettings settings(@Nullable Double cameraHeight) {
        return cameraHeight == null ? settings() : settings().withCameraHeight(cameraHeight);
    }

    RunSettings settings() {
        return threads == null ? models.settings() : models.settings().withThreads(threads);
    }
}

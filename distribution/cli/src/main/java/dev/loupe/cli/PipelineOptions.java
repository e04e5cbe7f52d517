package dev.loupe.cli;

import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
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

    private final List<String> alwaysImplied = new ArrayList<>();
    private final List<String> lastImplied = new ArrayList<>();

    /** Adds an override that comes before the user's. */
    PipelineOptions implying(String override) {
        alwaysImplied.add(override);
        return this;
    }

    /** Adds one that comes after the user's. */
    PipelineOptions concluding(String override) {
        lastImplied.add(override);
        return this;
    }

    boolean namesPipeline() {
        return pipeline != null;
    }

    /** Whether an override names the part in a slot. */
    boolean sets(String slot) {
        return overrides.assignments().stream().anyMatch(assignment -> assignment.startsWith(slot + "="));
    }

    Pipeline pipeline(Loupe loupe, boolean heightGiven) {
        return pipeline(loupe, heightGiven, Optional.empty(), List.of());
    }

    /** With a saved map its own pipeline is the default. The user's overrides come after the {@code implied} ones. */
    Pipeline pipeline(Loupe loupe, boolean heightGiven, Optional<SavedMap> map, List<String> implied) {
        List<String> all = Stream.of(
                        alwaysImplied.stream(),
                        implied.stream(),
                        overrides.assignments().stream(),
                        lastImplied.stream(),
                        Stream.of("refiner=none").filter(any -> noRefine),
                        Stream.ofNullable(seed).map(value -> "seed=" + value))
                .flatMap(Function.identity())
                .toList();

        return pipeline == null && map.isPresent()
                ? loupe.pipeline(map.get(), all)
                : loupe.pipeline(Objects.requireNonNullElse(pipeline, heightGiven ? "drive" : "general"), all);
    }

    RunSettings settings() {
        return threads == null ? models.settings() : models.settings().withThreads(threads);
    }
}

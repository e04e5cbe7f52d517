package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code run} that concern saved maps. */
final class MapOptions {
    @Option(names = "--map", paramLabel = "FILE", description = "Continue a saved map, which is never changed.")
    private @Nullable Path file;

    @Option(names = "--localize", description = "Only localise in the --map, in its frame and scale.")
    private boolean localize;

    @Option(
            names = "--checkpoint",
            paramLabel = "SECONDS",
            description = "The least time between two savings of map.loupe during the run. Default: 5.")
    private double checkpointSeconds = 5;

    @Option(
            names = "--no-pictures",
            description =
                    "Keep no keyframe pictures: less memory and a smaller map, but no colours, thumbnails or COLMAP.")
    private boolean noPictures;

    /** What is to run. */
    record Choice(Pipeline pipeline, RunSettings settings) {}

    Choice choose(Loupe loupe, PipelineOptions options, RunSettings given, Path out, Consumer<String> notices)
            throws IOException {
        RunSettings settings = given.withPictures(!noPictures);
        boolean height = given.cameraHeight().isPresent();
        if (!(checkpointSeconds >= 0 && checkpointSeconds < 1e9) || (localize && file == null)) {
            throw new InputException(
                    localize && file == null
                            ? "--localize needs --map FILE"
                            : "--checkpoint must be 0 or more seconds, not " + checkpointSeconds);
        }
        if (file == null) {
            return new Choice(options.pipeline(loupe, height), settings);
        }
        SavedMap map = read(loupe, file, out);
        Pipeline pipeline = options.pipeline(
                loupe,
                height,
                Optional.of(map),
                implied(options.pipeline(loupe, height, Optional.of(map), List.of()), notices));
        if (!height && pipeline.uses("scaleCorrector") && map.cameraHeight().isPresent()) {
            notices.accept(
                    "using the map's camera height, " + map.cameraHeight().getAsDouble() + " m");
            settings = settings.withCameraHeight(map.cameraHeight().getAsDouble());
        }
        return new Choice(pipeline, settings.withMap(map));
    }

    /** Reads a map that the results in {@code out} must not replace. */
    static SavedMap read(Loupe loupe, Path file, Path out) throws IOException {
        SavedMap map = loupe.readMap(file);
        if (isReplacedIn(out, file)) {
            throw new InputException("the run would replace its own --map " + file + "; give another --out");
        }
        return map;
    }

    static boolean isReplacedIn(Path out, Path file) throws IOException {
        return Files.exists(out.resolve("map.loupe")) && Files.isSameFile(file, out.resolve("map.loupe"));
    }

    /** A saved map is found again by the same parts as a loop. */
    private List<String> implied(Pipeline plain, Consumer<String> notices) {
        List<String> overrides = new ArrayList<>();
        if (!plain.uses("loopDetector")) {
            overrides.add("loopDetector=vocabulary-tree");
        }
        if (!plain.uses("loopCloser") && !localize) {
            overrides.add("loopCloser=pose-graph");
        }
        overrides.forEach(added -> notices.accept("to find the saved map again, the pipeline gets " + added));
        overrides.addAll(localize ? Loupe.LOCALIZE : List.of());
        return overrides;
    }

    boolean onlyLocalizes() {
        return localize;
    }

    RunSettings withCheckpoints(RunSettings settings, OutputFolder folder) {
        return settings.withCheckpoints(folder, Duration.ofMillis(Math.round(1000 * checkpointSeconds)));
    }
}

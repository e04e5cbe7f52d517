package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Planner;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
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

    Planner applyTo(Planner planner) {
        return localize ? planner.withLocalizationOnly() : planner;
    }

    RunSettings applyTo(RunSettings given, Loupe loupe, Path out) throws IOException {
        if (!(checkpointSeconds >= 0 && checkpointSeconds < 1e9)) {
            throw new InputException("--checkpoint must be 0 or more seconds, not " + checkpointSeconds);
        }
        RunSettings settings = given.withPictures(!noPictures);
        return file == null
                ? settings
                : settings.withMap(read(loupe, file, out, "the run would replace its own --map "));
    }

    /** Reads a map that the results in {@code out} must not replace. */
    static SavedMap read(Loupe loupe, Path file, Path out, String refusal) throws IOException {
        SavedMap map = loupe.readMap(file);
        if (Files.exists(out.resolve("map.loupe")) && Files.isSameFile(file, out.resolve("map.loupe"))) {
            throw new InputException(refusal + file + "; give another --out");
        }
        return map;
    }

    RunSettings withCheckpoints(RunSettings settings, OutputFolder folder) {
        return settings.withCheckpoints(folder, Duration.ofMillis(Math.round(1000 * checkpointSeconds)));
    }
}

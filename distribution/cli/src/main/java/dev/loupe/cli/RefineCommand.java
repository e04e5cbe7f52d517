package dev.loupe.cli;

import dev.loupe.api.output.OutputFolder;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.SavedMap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code loupe refine}. */
@Command(name = "refine", description = "Run the final refinement on a saved map, which is never changed.")
final class RefineCommand extends PluginCommand {
    @Parameters(paramLabel = "MAP", description = "A run's map.loupe.")
    private Path file = Path.of("");

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder for the results.")
    private Path out = Path.of("");

    @Mixin
    private PipelineOptions options = new PipelineOptions();

    @Override
    int call(Loupe loupe) throws IOException {
        SavedMap map = MapOptions.read(loupe, file, out);
        Pipeline pipeline = options.pipeline(loupe, false, Optional.of(map), lackingFor(loupe, map));
        RunSettings settings = options.settings();
        return new Mapping(loupe, pipeline, settings, new ViewOptions(), out(), err())
                .refine(Mapping.titleOf(file.toString()), map, OutputFolder.open(out));
    }

    /** The overrides that add what refining needs to a map's own pipeline. */
    static List<String> lackingFor(Loupe loupe, SavedMap map) {
        Pipeline plain = loupe.pipeline(map, List.of());
        return Stream.of("refiner=global", "optimizer=ejml", "loopDetector=vocabulary-tree")
                .filter(added -> !plain.uses(added.substring(0, added.indexOf('='))))
                .toList();
    }
}

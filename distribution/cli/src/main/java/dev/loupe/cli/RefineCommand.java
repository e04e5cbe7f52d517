package dev.loupe.cli;

import dev.loupe.api.output.OutputFolder;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.SavedMap;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "refine",
        description =
                "Run the final refinement on a saved map, which is never changed. With --no-refine, only check it.")
final class RefineCommand extends PluginCommand {
    @Parameters(paramLabel = "MAP", description = "A run's map.loupe.")
    private Path file = Path.of("");

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder for the results.")
    private Path out = Path.of("");

    @Mixin
    private PipelineOptions options = new PipelineOptions();

    @Mixin
    private StrictOption strict = new StrictOption();

    @Override
    int call(Loupe loupe) throws IOException {
        SavedMap map = MapOptions.read(loupe, file, out, "the run would replace its own --map ");
        Pipeline pipeline = options.planner(loupe).forRefining(map);
        return strict.status(new Mapping(loupe, pipeline, options.settings(), console())
                .refine(Mapping.titleOf(file.toString()), map, OutputFolder.open(out)));
    }
}

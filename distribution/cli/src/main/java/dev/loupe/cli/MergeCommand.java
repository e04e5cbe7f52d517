package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.cli.batch.Batch;
import dev.loupe.cli.eval.GroundTruth;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.SavedMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "merge", description = "Join saved maps where they show the same place. They are never changed.")
final class MergeCommand extends PluginCommand {
    @Parameters(paramLabel = "MAP", arity = "1..*", description = "Each a run's map.loupe.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder for the results.")
    private Path out = Path.of("");

    @Option(
            names = "--truth",
            paramLabel = "FILE",
            description = "Ground truth, if the maps are pieces of one recording.")
    private @Nullable Path truthFile;

    /** For a batch's task: a file with one of a merge's checks, which is answered in place of merging. */
    @Option(names = "--check", hidden = true)
    private @Nullable Path check;

    /** For a batch's task: the pieces that gave no map. */
    @Option(names = "--missing", hidden = true)
    private List<String> missing = new ArrayList<>();

    @Mixin
    private PipelineOptions options = new PipelineOptions();

    @Mixin
    private StrictOption strict = new StrictOption();

    @Override
    int call(Loupe loupe) throws IOException {
        List<SavedMap> maps = read(loupe);
        if (check != null) {
            String answer =
                    loupe.checkJoins(options.pipeline(loupe), maps, options.settings(), Files.readString(check));
            OutputFolder.open(out).writeText(Batch.ANSWER, text -> text.write(answer));
            return ExitStatus.DONE;
        }
        Pipeline pipeline = options.planner(loupe).forMerging(maps.get(0));
        Optional<GroundTruth> truth =
                Optional.ofNullable(truthFile).map(file -> GroundTruth.read(file, err()::println));
        return strict.status(new Mapping(loupe, pipeline, options.settings().withMissingPieces(missing), console())
                .merge(maps, Optional.empty(), truth, OutputFolder.open(out)));
    }

    private List<SavedMap> read(Loupe loupe) throws IOException {
        List<SavedMap> maps = new ArrayList<>();
        Set<Path> seen = new HashSet<>();
        for (Path file : files) {
            maps.add(MapOptions.read(loupe, file, out, "the result would replace "));
            if (!seen.add(file.toRealPath())) {
                throw new InputException(file + " is given twice");
            }
        }
        return maps;
    }
}

package dev.loupe.cli;

import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.Loupe;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "info", description = "Show what a saved map holds, and its verdict.")
final class InfoCommand extends PluginCommand {
    @Parameters(paramLabel = "MAP", description = "A run's map.loupe.")
    private Path map = Path.of("");

    @Override
    int call(Loupe loupe) {
        RunResult result = loupe.resultOf(loupe.readMap(map), "metric");
        out().println(Mapping.count(result.maps().size(), "map") + ": " + Mapping.contentOf(result));
        result.scale(1).ifPresent(scale -> out().println(Mapping.describe(scale)));
        if (!result.isComplete()) {
            out().println("it is not complete");
        }
        console().pronounce(result.verdict());
        return ExitStatus.DONE;
    }
}

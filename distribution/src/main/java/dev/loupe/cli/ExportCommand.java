package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code loupe export}. */
@Command(name = "export", description = "Write a saved map for other tools.")
final class ExportCommand extends PluginCommand {
    @Parameters(paramLabel = "MAP", description = "A run's map.loupe.")
    private Path map = Path.of("");

    @Option(
            names = "--format",
            required = true,
            paramLabel = "NAME",
            description = "colmap, ply, g2o, or a plugin's exporter.")
    private String format = "";

    @Option(names = "--out", required = true, paramLabel = "PATH", description = "A file; for colmap, a folder.")
    private Path out = Path.of("");

    @Override
    int call(Loupe loupe) throws IOException {
        RunResult result = loupe.resultOf(loupe.readMap(map), "metric");
        if (Files.exists(out) && Files.isSameFile(out, map)) {
            throw new InputException("--out " + out + " is the map itself; name another file");
        }
        if (result.maps().isEmpty()) {
            throw new InputException(map + ": the map has no keyframes");
        }
        if (result.maps().size() > 1) {
            err().println(map + " holds " + result.maps().size() + " maps that were never joined: this is the largest");
        }
        loupe.export(result, format, out);
        out().println("wrote " + out);
        return ExitStatus.DONE;
    }
}

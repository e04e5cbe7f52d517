package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.ExportSettings;
import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Write a saved map for other tools.")
final class ExportCommand extends PluginCommand {
    @Parameters(paramLabel = "MAP", description = "A run's map.loupe.")
    private Path map = Path.of("");

    @Option(
            names = "--format",
            required = true,
            paramLabel = "NAME",
            description = "colmap, nerfstudio, ply, g2o, geojson, gpx, kml, las, or a plugin's exporter.")
    private String format = "";

    @Option(
            names = "--out",
            required = true,
            paramLabel = "PATH",
            description = "A file; for colmap and nerfstudio, a folder.")
    private Path out = Path.of("");

    @Option(
            names = "--images",
            paramLabel = "N",
            description = "How many frames to take as images. Default: as many as there are keyframes.")
    private @Nullable Integer images;

    @Option(
            names = "--input",
            paramLabel = "INPUT",
            description = "The footage, if it has moved since the map was made; repeatable, for chapters.")
    private List<String> inputs = new ArrayList<>();

    @Override
    int call(Loupe loupe) throws IOException {
        ExportSettings settings = ExportSettings.defaults().withFootage(inputs);
        settings = images == null ? settings : settings.withImages(images);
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
        loupe.export(result, format, out, settings, err()::println);
        out().println("wrote " + out);
        console().pronounce(result.verdict());
        return ExitStatus.DONE;
    }
}

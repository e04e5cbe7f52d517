package dev.loupe.runtime.internal.export;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.internal.config.Json;
import dev.loupe.runtime.internal.config.PartBinder;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.part.Standalone;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the one exporter that a user names. */
public record NamedExport(Catalog catalog) {
    /** Its files are made in a hidden folder first, since their number decides what {@code out} is. */
    public void write(RunResult result, String format, Path out) {
        PartConfig config = new PartBinder(catalog)
                .bind(ExtensionPoint.EXPORTER, Json.objectOf(Map.of("type", format)), "type", "--format");
        OutputFolder parent = OutputFolder.open(
                Files.isDirectory(out) ? out : out.toAbsolutePath().resolveSibling(""));
        try {
            Path draft = Files.createTempDirectory(parent.path(), ".loupe-export");
            try {
                Standalone.exporter(config).export(result, OutputFolder.open(draft));
                deliver(draft, out, parent);
            } finally {
                MoreFiles.deleteRecursively(draft, RecursiveDeleteOption.ALLOW_INSECURE);
            }
        } catch (IOException e) {
            throw Exports.cannotWrite(parent, e, "");
        }
    }

    private static void deliver(Path draft, Path out, OutputFolder parent) throws IOException {
        List<Path> files;
        try (Stream<Path> all = Files.walk(draft)) {
            files = all.filter(Files::isRegularFile).toList();
        }
        if (files.size() == 1 && !Files.isDirectory(out)) {
            parent.writeFile(out.getFileName().toString(), target -> Files.move(files.get(0), target));
            return;
        }
        List<String> names = files.stream()
                .map(file -> draft.relativize(file).toString().replace(File.separatorChar, '/'))
                .sorted()
                .toList();
        OutputFolder.open(out).together(folder -> {
            if (names.stream().anyMatch(name -> name.startsWith("images/"))) {
                new ExportList(out).replace(names, folder);
            }
            for (String name : names) {
                folder.writeFile(name, target -> Files.move(draft.resolve(name), target));
            }
        });
    }
}

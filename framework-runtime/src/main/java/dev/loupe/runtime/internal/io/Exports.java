package dev.loupe.runtime.internal.io;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Capability;
import dev.loupe.runtime.PartException;
import dev.loupe.runtime.internal.config.PartBinder;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import dev.loupe.runtime.internal.run.Assembly;
import dev.loupe.runtime.internal.run.Blame;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Writes a run's files. */
public record Exports(Catalog catalog) {
    /**
     * Replaces the folder's results all at once, or, if a file cannot be written, none of them: then the new ones go to a
     * temporary folder. An exporter that fails in another way loses only its own files, and is thrown at the end.
     */
    public void write(RunResult result, OutputFolder folder, List<Exporter> more) {
        List<PartType> types = catalog.parts(ExtensionPoint.EXPORTER).stream()
                .filter(type -> type.offers(Capability.EVERY_RUN))
                .toList();
        List<Exporter> exporters = new ArrayList<>(more);
        types.forEach(type -> exporters.add((same, target) -> create(type).export(same, target)));
        try {
            writeAll(result, folder, exporters, new Blame(types));
        } catch (IOException e) {
            throw cannotWrite(
                    folder,
                    e,
                    ". The earlier results there are unchanged" + rescue(result, exporters, new Blame(types)));
        }
    }

    private Exporter create(PartType type) {
        return Assembly.standalone(Exporter.class, new PartBinder(catalog).defaults(type));
    }

    private static void writeAll(RunResult result, OutputFolder folder, List<Exporter> exporters, Blame blame)
            throws IOException {
        List<PartException> failures = new ArrayList<>();
        folder.together(staged -> {
            for (Exporter exporter : exporters) {
                try {
                    exporter.export(result, staged);
                } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
                    failures.add(blame.explain(e, "while writing"));
                }
            }
        });
        if (!failures.isEmpty()) {
            throw failures.get(0);
        }
    }

    private static String rescue(RunResult result, List<Exporter> exporters, Blame blame) {
        try {
            Path spare = Files.createTempDirectory("loupe-results-");
            try {
                writeAll(result, OutputFolder.open(spare), exporters, blame);
                return ", and this run's are in " + spare;
            } finally {
                // Goes only if it is empty.
                spare.toFile().delete();
            }
        } catch (IOException | InputException | PartException noRoomEither) {
            return "";
        }
    }

    private static UncheckedIOException cannotWrite(OutputFolder folder, IOException cause, String more) {
        return new UncheckedIOException(
                "cannot write to " + InputException.of(folder.path(), cause).getMessage() + more, cause);
    }
}

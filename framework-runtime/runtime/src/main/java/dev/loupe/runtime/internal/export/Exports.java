package dev.loupe.runtime.internal.export;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.runtime.PartException;
import dev.loupe.runtime.internal.config.PartBinder;
import dev.loupe.runtime.internal.job.Workers;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.MapWriter;
import dev.loupe.runtime.internal.part.Blame;
import dev.loupe.runtime.internal.part.Standalone;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import dev.loupe.runtime.internal.run.Result;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Writes a run's files. */
public record Exports(Catalog catalog) {
    /**
     * Replaces the folder's results all at once, or none if a file cannot be written: then the new ones go to a
     * temporary folder. An exporter that fails in another way loses only its own files, and is thrown at the end.
     */
    public void write(RunResult result, OutputFolder folder, List<Exporter> more) {
        List<PartType> types = catalog.parts(ExtensionPoint.EXPORTER).stream()
                .filter(type -> type.offers(Capability.EVERY_RUN))
                .toList();
        List<Exporter> exporters = new ArrayList<>();
        exporters.add((same, target) -> target.writeText("pipeline.json", out -> out.write(same.pipeline())));
        exporters.add(new CameraFile(CameraFile.nameIn(folder.path())));
        types.forEach(type -> exporters.add((same, target) ->
                Standalone.exporter(new PartBinder(catalog).defaults(type)).export(same, target)));
        exporters.addAll(more);
        Batch batch = new Batch(result, exporters, new Blame(types));
        try {
            batch.writeTo(folder);
        } catch (IOException e) {
            throw cannotWrite(folder, e, ". The earlier results there are unchanged" + batch.rescue());
        }
        Originals.of(result).ifPresent(own -> own.postProcessing().run(result, folder));
    }

    static UncheckedIOException cannotWrite(OutputFolder folder, IOException cause, String more) {
        return new UncheckedIOException(
                "cannot write to " + InputException.of(folder.path(), cause).getMessage() + more, cause);
    }

    private record Batch(RunResult result, List<Exporter> exporters, Blame blame) {
        /** The map is written from a snapshot, on another thread. */
        void writeTo(OutputFolder folder) throws IOException {
            List<PartException> failures = new ArrayList<>();
            List<RunContext.Job<Boolean>> saving = new ArrayList<>();
            folder.together(staged -> {
                try (Workers saver = new Workers("save", 1)) {
                    attempt((same, target) -> saving.add(startSaving(saver, target)), staged, failures);
                    for (Exporter exporter : exporters) {
                        attempt(exporter, staged, failures);
                    }
                    for (RunContext.Job<Boolean> job : saving) {
                        attempt((same, target) -> await(job), staged, failures);
                    }
                }
            });
            if (!failures.isEmpty()) {
                throw failures.get(0);
            }
        }

        private RunContext.Job<Boolean> startSaving(Workers saver, OutputFolder folder) {
            Optional<MapData> data = Originals.of(result).map(Result::snapshot);
            return saver.start(() -> {
                try {
                    if (data.isPresent()) {
                        MapWriter.write(data.get(), folder);
                    } else {
                        folder.remove(MapWriter.NAME);
                    }
                    return true;
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        }

        private void attempt(Exporter exporter, OutputFolder folder, List<PartException> failures) throws IOException {
            try {
                exporter.export(result, folder);
            } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
                failures.add(blame.explain(e, "while writing"));
            }
        }

        String rescue() {
            try {
                Path spare = Files.createTempDirectory("loupe-results-");
                try {
                    writeTo(OutputFolder.open(spare));
                    return ", and this run's are in " + spare;
                } finally {
                    // Goes only if it is empty.
                    spare.toFile().delete();
                }
            } catch (IOException | InputException | PartException noRoomEither) {
                return "";
            }
        }
    }

    private static void await(RunContext.Job<Boolean> saving) throws IOException {
        try {
            saving.join();
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
    }
}

package dev.loupe.runtime.internal.io;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Capability;
import dev.loupe.runtime.internal.config.PartBinder;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import dev.loupe.runtime.internal.run.Assembly;
import dev.loupe.runtime.internal.run.Blame;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Writes a run's files. */
public record Exports(Catalog catalog) {
    /** Runs every exporter even if one fails, so that as much as possible is kept, then throws the first failure. */
    public void write(RunResult result, PipelineConfig pipeline, OutputFolder folder) {
        List<RuntimeException> failures = new ArrayList<>();
        try {
            folder.writeText("pipeline.json", out -> out.write(pipeline.toJson()));
        } catch (IOException e) {
            failures.add(cannotWrite(folder, e));
        }
        for (PartType type : catalog.parts(ExtensionPoint.EXPORTER)) {
            try {
                if (type.offers(Capability.EVERY_RUN)) {
                    Assembly.standalone(Exporter.class, new PartBinder(catalog).defaults(type))
                            .export(result, folder);
                }
            } catch (IOException e) {
                failures.add(cannotWrite(folder, e));
            } catch (RuntimeException | LinkageError e) {
                failures.add(new Blame(List.of(type)).explain(e, "while writing"));
            }
        }
        if (!failures.isEmpty()) {
            throw failures.get(0);
        }
    }

    private static UncheckedIOException cannotWrite(OutputFolder folder, IOException cause) {
        return new UncheckedIOException(
                "cannot write to " + InputException.of(folder.path(), cause).getMessage(), cause);
    }
}

package dev.loupe.runtime.internal.export;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.PostProcessor;
import dev.loupe.api.output.RunResult;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.part.Blame;
import dev.loupe.runtime.internal.part.Standalone;
import dev.loupe.runtime.internal.plugin.OpenParts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A pipeline's post-processors.
 *
 * @param opener opens the run's frames again, where that can be done
 */
public record PostProcessing(List<PartConfig> parts, Optional<Supplier<FrameSource>> opener) {
    public static final PostProcessing NONE = new PostProcessing(List.of(), Optional.empty());

    private record Finished(RunResult result, Optional<Supplier<FrameSource>> opener) implements PostProcessor.Input {
        @Override
        public Optional<FrameSource> openFootage() {
            return opener.map(Supplier::get);
        }
    }

    /** The first that fails ends the list, since the later ones may need its files. */
    void run(RunResult result, OutputFolder folder) {
        if (!result.isComplete() || result.maps().isEmpty()) {
            return;
        }
        for (PartConfig config : parts) {
            OpenParts open = new OpenParts();
            List<Exception> failures = new ArrayList<>();
            try {
                PostProcessor part = Standalone.create(PostProcessor.class, config, open);
                folder.together(staged -> part.process(new Finished(result, opener), staged));
            } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
                throw Blame.failure(config.type(), "after the results were written", e);
            } finally {
                failures.addAll(open.closeAll());
            }
            if (!failures.isEmpty()) {
                throw Blame.failure(config.type(), "while closing", failures.get(0));
            }
        }
    }
}

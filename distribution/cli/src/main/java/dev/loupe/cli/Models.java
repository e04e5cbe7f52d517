package dev.loupe.cli;

import dev.loupe.runtime.RunSettings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

final class Models {
    @Option(names = "--models", paramLabel = "DIR", description = "The folder with the model files of learned parts.")
    private @Nullable Path folder;

    /** The default settings, with that folder. */
    RunSettings settings() {
        return folder == null ? RunSettings.defaults() : RunSettings.defaults().withModels(folder);
    }
}

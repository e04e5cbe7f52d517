package dev.loupe.runtime.internal.config;

import dev.loupe.api.input.InputException;
import java.nio.file.Path;

/** Where the user wrote a value: a file or a {@code --set}, and a JSON path. Its files start from {@code folder}. */
public record Location(String source, String path, Path folder) {
    public static Location root(String source) {
        return new Location(source, "$", Path.of(""));
    }

    Location child(String key) {
        return new Location(source, path + "." + key, folder);
    }

    public InputException error(String problem) {
        return new InputException(this + ": " + problem);
    }

    @Override
    public String toString() {
        return source + ": " + path;
    }
}

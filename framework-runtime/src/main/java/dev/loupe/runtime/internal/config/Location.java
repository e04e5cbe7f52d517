package dev.loupe.runtime.internal.config;

import dev.loupe.api.input.InputException;

/** Where the user wrote a value: a file or a {@code --set}, and the JSON path in it. */
public record Location(String source, String path) {
    public static Location root(String source) {
        return new Location(source, "$");
    }

    Location child(String key) {
        return new Location(source, path + "." + key);
    }

    public InputException error(String problem) {
        return new InputException(this + ": " + problem);
    }

    @Override
    public String toString() {
        return source + ": " + path;
    }
}

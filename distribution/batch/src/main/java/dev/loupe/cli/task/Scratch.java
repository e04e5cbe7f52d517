package dev.loupe.cli.task;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A temporary folder that goes when it is closed. */
public record Scratch(Path path) implements AutoCloseable {
    public static Scratch create() throws IOException {
        return new Scratch(Files.createTempDirectory("loupe-task-"));
    }

    @Override
    public void close() throws IOException {
        new LocalStorage().delete(path.toString());
    }
}

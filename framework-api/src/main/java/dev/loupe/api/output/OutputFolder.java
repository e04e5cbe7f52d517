package dev.loupe.api.output;

import dev.loupe.api.input.InputException;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** A folder in which each file appears whole or not at all. */
public final class OutputFolder {
    /** Writes one file's content. */
    @FunctionalInterface
    public interface Content<T> {
        void writeTo(T out) throws IOException;
    }

    private final Path path;

    private OutputFolder(Path path) {
        this.path = path;
    }

    /**
     * Creates the folder if need be, and proves that it can be written. What it holds stays.
     *
     * @throws InputException if not
     */
    public static OutputFolder open(Path path) {
        try {
            if (!Files.isDirectory(path)) {
                Files.createDirectories(path);
            }
            Files.delete(Files.createTempFile(path, ".loupe", ".tmp"));
            return new OutputFolder(path);
        } catch (IOException e) {
            throw new InputException(
                    "cannot write to " + InputException.of(path, e).getMessage(), e);
        }
    }

    public Path path() {
        return path;
    }

    /** Writes a file. If that fails, an earlier file of this name stays as it was. */
    public void write(String name, Content<OutputStream> content) throws IOException {
        Path partial = path.resolve("." + name + "." + ProcessHandle.current().pid() + ".tmp");
        try {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(partial))) {
                content.writeTo(out);
            }
            Files.move(partial, path.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    /** Like {@link #write}, for UTF-8 text. */
    public void writeText(String name, Content<Writer> content) throws IOException {
        write(name, out -> {
            Writer writer = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
            content.writeTo(writer);
            writer.flush();
        });
    }
}

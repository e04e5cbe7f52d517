package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The one file that a command's {@code --out} names. */
record OutputFile(OutputFolder folder, String name) {
    /** Proves that it can be written, before any work is done. */
    static OutputFile open(Path path) {
        if (Files.isDirectory(path)) {
            throw new InputException("--out " + path + " is a folder; name a file");
        }
        OutputFolder folder = OutputFolder.open(path.toAbsolutePath().resolveSibling(""));
        return new OutputFile(folder, path.getFileName().toString());
    }

    void write(OutputFolder.Content<OutputStream> content) throws IOException {
        folder.write(name, content);
    }

    void writeText(String text) {
        try {
            folder.writeText(name, writer -> writer.write(text));
        } catch (IOException e) {
            String why = InputException.of(folder.path().resolve(name), e).getMessage();
            throw new UncheckedIOException("cannot write " + why, e);
        }
    }
}

package dev.loupe.cli.task;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** This machine's own files. */
public final class LocalStorage implements Storage {

    @Override
    public @Nullable String read(String file) throws IOException {
        return Files.isRegularFile(Path.of(file))
                ? new String(Files.readAllBytes(Path.of(file)), StandardCharsets.UTF_8)
                : null;
    }

    @Override
    public List<Entry> list(String folder) {
        return Stream.ofNullable(new java.io.File(folder).listFiles())
                .flatMap(Stream::of)
                .map(file -> new Entry(file.getName(), file.isDirectory(), file.length(), file.lastModified()))
                .sorted(Comparator.comparing(Entry::name))
                .toList();
    }

    @Override
    public void copy(String from, String to) throws IOException {
        if (Places.isRemote(from)) {
            throw new IOException(from + ": such a file system is read only with --master");
        }
        Files.createDirectories(Path.of(Places.parentOf(to)));
        try (FileChannel copy = FileChannel.open(Files.copy(Path.of(from), Path.of(to)), StandardOpenOption.WRITE)) {
            copy.force(false);
        }
    }

    @Override
    public void rename(String from, String to) throws IOException {
        Files.move(Path.of(from), Path.of(to), StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void delete(String place) throws IOException {
        try (Stream<Path> all = Files.walk(Path.of(place))) {
            for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(path);
            }
        } catch (NoSuchFileException gone) {
            // That is what was wanted.
        }
    }
}

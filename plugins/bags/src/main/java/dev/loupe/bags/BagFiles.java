package dev.loupe.bags;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Recognises the containers, and finds the files of a ROS 2 folder. */
final class BagFiles {
    private static final String METADATA = "metadata.yaml";
    private static final Pattern STORAGE = Pattern.compile("(?s)[^.].*\\.(db3|mcap)(\\.zstd)?");
    private static final Pattern LISTED =
            Pattern.compile("(?m)^\\h*- [\"']?(?:.*[/\\\\])?([^/\\\\:\\n]+\\.(?:db3|mcap))[\"']?\\h*$");

    private BagFiles() {}

    static boolean isBag(Path input) {
        if (Files.isDirectory(input)) {
            // A recorder that is killed leaves no metadata.
            String first = nameOf(input.toAbsolutePath().normalize()) + "_0.";
            return storageIn(input).stream()
                    .anyMatch(file -> Files.exists(input.resolve(METADATA))
                            || nameOf(file).startsWith(first));
        }
        String start = startOf(input);
        return start.startsWith(Ros1Reader.MAGIC)
                || start.startsWith(McapReader.MAGIC)
                || STORAGE.matcher(nameOf(input)).matches()
                || nameOf(input).endsWith(".bag");
    }

    static Bag open(Path input, Consumer<String> warnings) {
        List<Path> files = Files.isDirectory(input) ? storageIn(input) : List.of(input);
        if (Files.isRegularFile(input.resolve(METADATA))) {
            LISTED.matcher(TextFile.read(input.resolve(METADATA), 64).text())
                    .results()
                    .map(listed -> listed.group(1))
                    .filter(name -> files.stream().map(BagFiles::nameOf).noneMatch(name::equals))
                    .forEach(name ->
                            warnings.accept(input + ": its " + METADATA + " lists " + name + ", which is missing"));
        }
        return new Bag(
                input, files.stream().map(file -> openFile(file, warnings)).toList(), warnings);
    }

    private static Bag.Storage openFile(Path file, Consumer<String> warnings) {
        String start = startOf(file);
        boolean ros1 = start.startsWith(Ros1Reader.MAGIC);
        if (ros1 || start.startsWith(McapReader.MAGIC)) {
            try {
                return new RecordBag(file, ros1 ? Ros1Reader.layoutOf(file) : McapReader.layoutOf(file), warnings);
            } catch (IOException | BufferUnderflowException e) {
                throw new InputException(file + ": its header is damaged or cut short", e);
            }
        }
        if (start.startsWith("SQLite format 3")) {
            return new SqliteBag(file, warnings);
        }
        throw new InputException(file
                + (nameOf(file).endsWith(".zstd")
                        ? " is compressed as a whole; unpack it with zstd -d"
                        : ": not a ROS bag or an MCAP file: it is empty, cannot be read, or starts like neither"));
    }

    /** In the order of their numbers. A packed file gives way to its unpacked copy. */
    private static List<Path> storageIn(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> STORAGE.matcher(nameOf(file)).matches())
                    .filter(file -> !nameOf(file).endsWith(".zstd")
                            || Files.notExists(file.resolveSibling(nameOf(file).replaceFirst("\\.zstd$", ""))))
                    .sorted(Comparator.comparingInt((Path file) -> nameOf(file).length())
                            .thenComparing(BagFiles::nameOf))
                    .toList();
        } catch (IOException reportedByTheFormatThatOpensIt) {
            return List.of();
        }
    }

    private static String startOf(Path file) {
        // Bytes that are taken from a pipe would be lost to the format that reads it.
        try (InputStream in = Files.isRegularFile(file) ? Files.newInputStream(file) : InputStream.nullInputStream()) {
            return new String(in.readNBytes(16), StandardCharsets.ISO_8859_1);
        } catch (IOException reportedWhenOpened) {
            return "";
        }
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }
}

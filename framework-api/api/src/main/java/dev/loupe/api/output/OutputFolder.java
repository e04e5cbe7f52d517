package dev.loupe.api.output;

import dev.loupe.api.input.InputException;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A folder in which each file appears whole or not at all. Several threads may write different files. */
public final class OutputFolder {
    /** Writes one file's content. */
    @FunctionalInterface
    public interface Content<T> {
        void writeTo(T out) throws IOException;
    }

    private static final Pattern PARTIAL = Pattern.compile("\\..+\\.loupe-(\\d{1,18})\\.tmp");

    private static final String UNDO = ".undo";

    private final Path path;
    /** What waits for the end of {@link #together}: each file's new content, or empty for its removal. */
    private final @Nullable Map<Path, Optional<Path>> waiting;

    /** The files that {@link #writeInterim} has replaced, each with where it is kept. */
    private final Map<Path, Path> setAside = new ConcurrentHashMap<>();

    private OutputFolder(Path path, @Nullable Map<Path, Optional<Path>> waiting) {
        this.path = path;
        this.waiting = waiting;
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
            try (Stream<Path> files = Files.list(path)) {
                files.filter(OutputFolder::isAbandoned)
                        .forEach(file -> file.toFile().delete());
            }
            return new OutputFolder(path, null);
        } catch (IOException e) {
            throw new InputException(
                    "cannot write to " + InputException.of(path, e).getMessage(), e);
        }
    }

    /** The partial file of a process that was killed. The hour protects those of other machines. */
    private static boolean isAbandoned(Path file) {
        java.util.regex.Matcher name = PARTIAL.matcher(String.valueOf(file.getFileName()));
        return name.matches()
                && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()
                && System.currentTimeMillis() - file.toFile().lastModified() > TimeUnit.HOURS.toMillis(1);
    }

    public Path path() {
        return path;
    }

    /** Writes a file, whose name may lead through subfolders. If that fails, an earlier file of this name stays. */
    public void write(String name, Content<OutputStream> content) throws IOException {
        writeFile(name, file -> {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
                content.writeTo(out);
            }
        });
    }

    /** Like {@link #write}, for UTF-8 text. */
    public void writeText(String name, Content<Writer> content) throws IOException {
        write(name, out -> {
            Writer writer = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
            content.writeTo(writer);
            writer.flush();
        });
    }

    /** Like {@link #write}, for a library that wants a path. There is no file at it yet. */
    public void writeFile(String name, Content<Path> content) throws IOException {
        Path target = path.resolve(name);
        if (Files.isDirectory(target)) {
            throw new FileSystemException(target.toString(), null, "the folder " + name + " is in the way");
        }
        Path partial = hidden(target, "");
        boolean kept = false;
        try {
            if (name.contains("/")) {
                Files.createDirectories(target.resolveSibling(""));
            }
            Files.deleteIfExists(partial);
            content.writeTo(partial);
            // Some file systems report a full disk only now.
            try (FileChannel written = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                written.force(false);
            }
            change(target, Optional.of(partial));
            kept = true;
        } finally {
            if (!kept) {
                Files.deleteIfExists(partial);
            }
        }
    }

    /** Like {@link #writeFile}, ahead of a result: if the next {@link #together} fails, the earlier file comes back. */
    public void writeInterim(String name, Content<Path> content) throws IOException {
        Path target = path.resolve(name);
        Path kept = hidden(target, ".earlier");
        if (setAside.putIfAbsent(target, kept) == null) {
            keepAs(target, kept);
        }
        writeFile(name, content);
    }

    /** Where there are links, the file also stays in its place. */
    private static void keepAs(Path file, Path kept) throws IOException {
        if (Files.isRegularFile(file)) {
            try {
                Files.createLink(kept, file);
            } catch (IOException | UnsupportedOperationException noLinksHere) {
                Files.move(file, kept, StandardCopyOption.ATOMIC_MOVE);
            }
        }
    }

    private static Path hidden(Path target, String role) {
        return target.resolveSibling("." + target.getFileName() + role + ".loupe-"
                + ProcessHandle.current().pid() + ".tmp");
    }

    /** Removes a file that an earlier result had and this one has not, and tells whether it was there. */
    public boolean remove(String name) throws IOException {
        boolean there = Files.isRegularFile(path.resolve(name));
        if (there) {
            change(path.resolve(name), Optional.empty());
        }
        return there;
    }

    /** Holds back what {@code changes} does until it returns. If it throws or a move fails, no file changes. */
    public void together(Content<OutputFolder> changes) throws IOException {
        Map<Path, Optional<Path>> pending = new ConcurrentHashMap<>();
        try {
            changes.writeTo(new OutputFolder(path, pending));
            commit(pending);
        } catch (IOException e) {
            for (Map.Entry<Path, Path> earlier : setAside.entrySet()) {
                if (Files.exists(earlier.getValue())) {
                    Files.move(earlier.getValue(), earlier.getKey(), StandardCopyOption.ATOMIC_MOVE);
                }
            }
            throw e;
        } finally {
            Stream.concat(pending.values().stream().flatMap(Optional::stream), setAside.values().stream())
                    .forEach(file -> file.toFile().delete());
            setAside.clear();
        }
    }

    private void commit(Map<Path, Optional<Path>> pending) throws IOException {
        if (waiting != null) {
            waiting.putAll(pending);
            pending.clear();
            return;
        }
        List<Path> begun = new ArrayList<>();
        try {
            for (Map.Entry<Path, Optional<Path>> change : new TreeMap<>(pending).entrySet()) {
                keepAs(change.getKey(), hidden(change.getKey(), UNDO));
                begun.add(change.getKey());
                replace(change.getKey(), change.getValue());
            }
        } catch (IOException e) {
            begun.forEach(target -> undo(target, e));
            throw e;
        }
        begun.forEach(target -> hidden(target, UNDO).toFile().delete());
        begun.stream()
                .map(target -> target.toAbsolutePath().resolveSibling(""))
                .distinct()
                .forEach(OutputFolder::sync);
    }

    /** An earlier file that cannot be put back stays under its hidden name. */
    private static void undo(Path target, IOException cause) {
        Path kept = hidden(target, UNDO);
        try {
            if (Files.exists(kept)) {
                Files.move(kept, target, StandardCopyOption.ATOMIC_MOVE);
                // Renaming one link of a file onto another does nothing.
                Files.deleteIfExists(kept);
            } else if (Files.isRegularFile(target)) {
                Files.delete(target);
            }
        } catch (IOException e) {
            cause.addSuppressed(e);
        }
    }

    /** A new name is on the disk only once its folder is. */
    private static void sync(Path folder) {
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        } catch (IOException notOnThisSystem) {
            // Windows and some network drives cannot open or sync a folder.
        }
    }

    private void change(Path target, Optional<Path> partial) throws IOException {
        if (waiting != null) {
            waiting.put(target, partial);
        } else {
            replace(target, partial);
            sync(target.toAbsolutePath().resolveSibling(""));
        }
    }

    private static void replace(Path target, Optional<Path> partial) throws IOException {
        if (partial.isPresent()) {
            Files.move(partial.get(), target, StandardCopyOption.ATOMIC_MOVE);
        } else {
            Files.deleteIfExists(target);
        }
    }
}

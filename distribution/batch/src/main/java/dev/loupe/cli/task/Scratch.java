package dev.loupe.cli.task;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A temporary folder that goes when it is closed. Its process holds a lock in it, so if the process is killed, the next
 * one can tell and removes it.
 */
public final class Scratch implements AutoCloseable {
    private static final String PREFIX = "loupe-task-";
    private static final String OWN_PREFIX = PREFIX + ProcessHandle.current().pid() + "-";
    private static final String LOCK = ".lock";

    private final Path path;
    private final FileChannel lock;

    Scratch(Path parent) throws IOException {
        path = Files.createTempDirectory(parent, OWN_PREFIX);
        // The file gets its name only once it is locked, or another process could take the folder for abandoned.
        Path unnamed = path.resolve(LOCK + "-new");
        lock = FileChannel.open(unnamed, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(parent, PREFIX + "*")) {
            lock.lock();
            Files.move(unnamed, path.resolve(LOCK));
            folders.forEach(this::removeIfAbandoned);
        } catch (IOException noLocks) {
            // The folder serves all the same, and no other process will touch it.
        }
    }

    public static Scratch create() throws IOException {
        return new Scratch(Path.of(System.getProperty("java.io.tmpdir")));
    }

    /** A process's own locks are not tried, since closing any channel to a file drops them. */
    private void removeIfAbandoned(Path folder) {
        try {
            if (folder.getFileName().toString().startsWith(OWN_PREFIX)
                    || !Files.getOwner(folder, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(path))) {
                return;
            }
            try (FileChannel other = FileChannel.open(folder.resolve(LOCK), StandardOpenOption.WRITE)) {
                if (other.tryLock() != null && Files.exists(folder.resolve(LOCK))) {
                    new LocalStorage().delete(folder.toString());
                }
            }
        } catch (IOException | UncheckedIOException | OverlappingFileLockException notNow) {
            // It has no lock yet, or someone else is removing it.
        }
    }

    public Path path() {
        return path;
    }

    @Override
    public void close() throws IOException {
        // A network file system cannot remove a folder with an open file. With no lock file, others leave it alone.
        try (lock) {
            Files.deleteIfExists(path.resolve(LOCK));
        }
        new LocalStorage().delete(path.toString());
    }
}

package dev.loupe.runtime.internal.map;

import dev.loupe.api.output.KeyframePicture;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the keyframes' JPEGs in a temporary file, since they would be nearly half of a map's memory. The file has no name where the
 * system allows that, and is closed once nothing refers to it. A channel would not do: one interrupt closes it for all threads.
 */
final class PictureFile {
    /** So many bytes stay on the heap, so a short run makes no file. */
    private static final long ON_HEAP = 2 << 20;

    private long offered;
    private @Nullable RandomAccessFile file;
    private boolean failed;

    /** What gives the picture back. If the file cannot be written, the picture stays in memory. */
    synchronized Supplier<KeyframePicture> keep(KeyframePicture picture) {
        offered += picture.jpeg().length;
        if (offered > ON_HEAP && !failed) {
            try {
                RandomAccessFile open = file == null ? create() : file;
                file = open;
                long start = open.length();
                open.seek(start);
                open.write(picture.jpeg());
                open.write(picture.thumbnail());
                int whole = picture.jpeg().length;
                int small = picture.thumbnail().length;
                byte[] colours = picture.colours();
                return () -> new KeyframePicture(read(open, start, whole), read(open, start + whole, small), colours);
            } catch (IOException noRoom) {
                failed = true;
            }
        }
        return () -> picture;
    }

    private static RandomAccessFile create() throws IOException {
        java.io.File path = Files.createTempFile("loupe-pictures-", ".tmp").toFile();
        try {
            return new RandomAccessFile(path, "rw");
        } finally {
            if (!path.delete()) {
                path.deleteOnExit();
            }
        }
    }

    private synchronized byte[] read(RandomAccessFile open, long start, int length) {
        try {
            byte[] bytes = new byte[length];
            open.seek(start);
            open.readFully(bytes);
            return bytes;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read a keyframe's picture back from its temporary file", e);
        }
    }
}

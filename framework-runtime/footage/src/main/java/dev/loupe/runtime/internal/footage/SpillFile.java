package dev.loupe.runtime.internal.footage;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what a run seldom needs in a temporary file. What is read back stays only until the next garbage collection.
 * The file has no name where the system allows that, and is closed once nothing refers to it. A channel would not do:
 * one interrupt closes it for all threads.
 */
public final class SpillFile {
    /** The first bytes stay on the heap, so that a short run makes no file. */
    private static final long MAX_HEAP_BYTES = 2 << 20;

    private long offered;
    private @Nullable RandomAccessFile file;
    private boolean failed;

    /** What gives a value back, on any thread. If the file cannot be written, the value stays in memory. */
    public synchronized <T> Supplier<T> keep(T value, byte[] encoded, Function<byte[], T> decoder) {
        offered += encoded.length;
        if (offered > MAX_HEAP_BYTES && !failed) {
            try {
                RandomAccessFile open = file == null ? create() : file;
                file = open;
                long start = open.length();
                open.seek(start);
                open.write(encoded);
                return new Page<>(start, encoded.length, decoder, value);
            } catch (IOException noRoom) {
                failed = true;
            }
        }
        return () -> value;
    }

    public Supplier<byte[]> keep(byte[] bytes) {
        return keep(bytes, bytes, Function.identity());
    }

    private final class Page<T> implements Supplier<T> {
        private final long start;
        private final int length;
        private final Function<byte[], T> decoder;
        private volatile WeakReference<T> cached;

        Page(long start, int length, Function<byte[], T> decoder, T value) {
            this.start = start;
            this.length = length;
            this.decoder = decoder;
            cached = new WeakReference<>(value);
        }

        @Override
        public T get() {
            T value = cached.get();
            if (value == null) {
                value = decoder.apply(read(start, length));
                cached = new WeakReference<>(value);
            }
            return value;
        }
    }

    private static RandomAccessFile create() throws IOException {
        java.io.File path = Files.createTempFile("loupe-", ".tmp").toFile();
        try {
            return new RandomAccessFile(path, "rw");
        } finally {
            if (!path.delete()) {
                path.deleteOnExit();
            }
        }
    }

    private synchronized byte[] read(long start, int length) {
        try {
            byte[] bytes = new byte[length];
            requireNonNull(file).seek(start);
            file.readFully(bytes);
            return bytes;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the run's temporary file", e);
        }
    }

    /** Whether values have had to stay in memory. */
    synchronized boolean hasFailed() {
        return failed;
    }

    /** Frees the disk at once. Nothing can be read afterwards. */
    synchronized void discard() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            // It held nothing that is still wanted.
        }
    }
}

package dev.loupe.bags;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.loupe.api.input.InputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.apache.commons.io.function.IOUnaryOperator;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/** A stretch of bytes of known length: the rest of a file, or a chunk as it is unpacked. */
final class Section implements AutoCloseable {
    static final int MAX_RECORD_BYTES = 512 << 20;

    private final long end;
    private final CRC32 checksum = new CRC32();
    private final int expectedCrc;
    private InputStream in;

    /** The decompressor. It is put on at the first read, so that a damaged start counts as damage inside the chunk. */
    private @Nullable IOUnaryOperator<InputStream> codec;

    private long position;

    private Section(InputStream in, long position, long end, int expectedCrc) {
        this.in = in;
        this.position = position;
        this.end = end;
        this.expectedCrc = expectedCrc;
    }

    static Section ofFile(Path file, long start) throws IOException {
        long size = Files.size(file);
        return new Section(open(file, start), start, size, 0);
    }

    static Section ofChunk(Path file, long start, long stored, String compression, long size, int crc)
            throws IOException {
        IOUnaryOperator<InputStream> unpack = switch (compression) {
            case "", "none" -> packed -> packed;
            case "bz2" -> BZip2CompressorInputStream::new;
            case "lz4" -> packed -> new FramedLZ4CompressorInputStream(packed, true);
            case "zstd" -> ZstdInputStreamNoFinalizer::new;
            default ->
                throw new InputException(file + ": a chunk is compressed as '" + compression
                        + "', and only bz2, lz4 and zstd can be read");
        };
        InputStream bounded = BoundedInputStream.builder()
                .setInputStream(open(file, start))
                .setMaxCount(stored)
                .get();
        Section chunk = new Section(bounded, 0, size, crc);
        chunk.codec = packed ->
                crc == 0 ? unpack.apply(packed) : new CheckedInputStream(unpack.apply(packed), chunk.checksum);
        return chunk;
    }

    /** Not a channel, which an interrupt would close. */
    private static InputStream open(Path file, long start) throws IOException {
        FileInputStream stream = new FileInputStream(file.toFile());
        try {
            stream.skipNBytes(start);
        } catch (IOException e) {
            stream.close();
            throw e;
        }
        return new BufferedInputStream(stream, 1 << 16);
    }

    long position() {
        return position;
    }

    long left() {
        return end - position;
    }

    byte[] bytes(long count) throws IOException {
        InputStream stream = take(count);
        if (count > MAX_RECORD_BYTES) {
            throw new IOException("a record of " + count + " bytes");
        }
        byte[] bytes = stream.readNBytes((int) count);
        if (bytes.length < count) {
            throw new EOFException();
        }
        return bytes;
    }

    Fields fields(long count) throws IOException {
        return Fields.packed(bytes(count));
    }

    void skip(long count) throws IOException {
        take(count).skipNBytes(count);
    }

    private InputStream take(long count) throws IOException {
        if (count < 0 || count > left()) {
            throw new EOFException();
        }
        position += count;
        if (codec != null) {
            in = codec.apply(in);
            codec = null;
        }
        return in;
    }

    /** At a chunk's end. The decompressors check their own sums only when they are read past it. */
    void verify() throws IOException {
        if (end > 0 && (in.read() >= 0 || (expectedCrc != 0 && expectedCrc != (int) checksum.getValue()))) {
            throw new IOException("a wrong size or checksum");
        }
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

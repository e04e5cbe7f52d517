package dev.loupe.loops;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * The envelope of a trained model: gzip, whose checksum finds damage, round a header that says what it is for.
 *
 * @param detector the loop detector's type name
 * @param descriptor the descriptor's type and options
 */
record ModelFile(String detector, Map<String, String> descriptor) {
    private static final String MAGIC = "loupe-vocabulary";
    private static final int VERSION = 1;
    private static final int MAX_BYTES = 1 << 29;

    /** Reads what follows the header. */
    @FunctionalInterface
    interface Body<T> {
        T read(DataInputStream in) throws IOException;
    }

    void write(OutputStream file, OutputFolder.Content<DataOutputStream> body) throws IOException {
        GZIPOutputStream packed = new GZIPOutputStream(file);
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(packed));
        out.writeUTF(MAGIC);
        out.writeInt(VERSION);
        out.writeUTF(detector);
        out.writeInt(descriptor.size());
        for (Map.Entry<String, String> option : descriptor.entrySet()) {
            out.writeUTF(option.getKey());
            out.writeUTF(option.getValue());
        }
        body.writeTo(out);
        out.flush();
        packed.finish();
    }

    /** Throws InputException unless the file is whole, and was made for this detector and descriptor. */
    <T> T read(Path path, Body<T> body) {
        try (InputStream file = new BufferedInputStream(Files.newInputStream(path))) {
            return parse(path.toString(), file, body);
        } catch (IOException e) {
            throw InputException.of(path, e);
        }
    }

    /** Empty if the bytes are for another descriptor, or damaged. */
    <T> Optional<T> read(byte[] bytes, Body<T> body) {
        try {
            return Optional.of(parse("the map's model", new ByteArrayInputStream(bytes), body));
        } catch (InputException unfit) {
            return Optional.empty();
        }
    }

    private <T> T parse(String path, InputStream file, Body<T> body) {
        // Unpacking it all first checks the checksum before any number in it is trusted.
        try (DataInputStream in =
                new DataInputStream(new ByteArrayInputStream(new GZIPInputStream(file).readNBytes(MAX_BYTES)))) {
            if (!in.readUTF().equals(MAGIC)) {
                throw new IOException("it has another header");
            }
            checkHeader(path, in);
            return body.read(in);
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(
                    path + ": not a model from 'loupe vocabulary', or damaged ("
                            + Objects.requireNonNullElse(e.getMessage(), "it ends early") + ")",
                    e);
        }
    }

    private void checkHeader(String path, DataInputStream in) throws IOException {
        int version = in.readInt();
        if (version != VERSION) {
            throw new InputException(
                    path + ": a model of format " + version + ", from a later Loupe; this one reads format " + VERSION);
        }
        String madeFor = in.readUTF();
        if (!madeFor.equals(detector)) {
            throw new InputException(path + ": a model for loopDetector '" + madeFor + "', not '" + detector + "'");
        }
        Map<String, String> stored = new LinkedHashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            stored.put(in.readUTF(), in.readUTF());
        }
        // Options that a descriptor has gained since are not compared, so that the model goes on opening.
        if (!descriptor.entrySet().containsAll(stored.entrySet())) {
            throw new InputException(path + ": a model for descriptor " + name(stored) + ", but the pipeline's is "
                    + name(descriptor) + "; train one with 'loupe vocabulary'");
        }
    }

    private static String name(Map<String, String> part) {
        Map<String, String> options = new LinkedHashMap<>(part);
        return "'" + options.remove("type") + "' " + options;
    }

    static void writeInts(DataOutputStream out, int[] values) throws IOException {
        out.writeInt(values.length);
        for (int value : values) {
            out.writeInt(value);
        }
    }

    /** Reads what {@link #writeInts} wrote, each from 0 to below {@code bound}. */
    static int[] readInts(DataInputStream in, int bound) throws IOException {
        int[] values = new int[readCount(in, Integer.BYTES)];
        for (int i = 0; i < values.length; i++) {
            values[i] = in.readInt();
            if (values[i] < 0 || values[i] >= bound) {
                throw new IOException("an index is out of range");
            }
        }
        return values;
    }

    /** A number of items that must fit in what is left. */
    static int readCount(DataInputStream in, int bytesEach) throws IOException {
        int count = in.readInt();
        if (count < 0 || count > in.available() / bytesEach) {
            throw new IOException("it ends early");
        }
        return count;
    }
}

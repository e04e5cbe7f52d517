package dev.loupe.cli.task;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Messages between the command line and another process: a task's, or Spark's driver, whose libraries clash with ours.
 * Each is a marked line on a standard stream, so that other output can share it.
 */
public final class Link {
    /** Tells the command line that Spark's driver has started it, and listens to its standard output. */
    public static final String VARIABLE = "LOUPE_SPARK_LINK";

    private static final String MARK = "loupe-link ";

    /** Asks the driver for a method of {@link Storage}, or one of the {@link WarmProcesses} for a command. */
    public record Call(String method, List<String> arguments) implements Serializable {}

    /** Asks to run tasks, with the archive of what is shipped. */
    public record Run(List<Task> tasks, String archive) implements Serializable {}

    /** Tells of one of those tasks. */
    public record Ended(int task) implements Serializable {}

    /** Answers a call. */
    public record Reply(@Nullable Object value) implements Serializable {}

    /** Ends any request. */
    public record Failure(String message) implements Serializable {}

    private final BufferedReader in;
    private final PrintStream out;
    private final Consumer<String> otherLines;

    public Link(InputStream in, OutputStream out, Consumer<String> otherLines) {
        this.in = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8));
        this.out = new PrintStream(out, true, StandardCharsets.UTF_8);
        this.otherLines = otherLines;
    }

    public synchronized void send(Serializable message) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream objects = new ObjectOutputStream(bytes)) {
            objects.writeObject(message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        out.println(MARK + Base64.getEncoder().encodeToString(bytes.toByteArray()));
    }

    /** Empty once the other side has gone. */
    public Optional<Object> receive() throws IOException {
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            if (line.startsWith(MARK)) {
                try (ObjectInputStream objects = new ObjectInputStream(
                        new ByteArrayInputStream(Base64.getDecoder().decode(line.substring(MARK.length()))))) {
                    objects.setObjectInputFilter(java.io.ObjectInputFilter.Config.createFilter(
                            "dev.loupe.cli.task.*;java.lang.*;java.util.*;!*"));
                    return Optional.of(objects.readObject());
                } catch (ClassNotFoundException e) {
                    throw new IOException("Loupe and its jar for Spark are of different versions", e);
                }
            }
            otherLines.accept(line);
        }
        return Optional.empty();
    }
}

package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** One run of the assembled install's {@code bin/loupe}, in a process of its own. */
public record Invocation(int status, String out, String err) {
    public static final Path HOME = Path.of(System.getProperty("loupe.home"));

    public static ProcessBuilder command(Object... arguments) {
        return new ProcessBuilder(Stream.concat(Stream.of(HOME.resolve("bin/loupe")), Stream.of(arguments))
                .map(Object::toString)
                .toList());
    }

    public static Invocation of(Object... arguments) {
        return of(command(arguments));
    }

    /** In this process, whose plugins and compiled code all runs share; a new JVM spends seconds on those. */
    public static Invocation here(Object... arguments) {
        return withPlugins(Scenes.LOUPE, arguments);
    }

    /** In this process too, with other plugins than the install's. */
    public static Invocation withPlugins(Loupe loupe, Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.executeWith(
                loupe,
                Stream.of(arguments).map(Object::toString).toArray(String[]::new),
                new PrintWriter(out),
                new PrintWriter(err));
        return new Invocation(status, out.toString(), err.toString());
    }

    public static Invocation of(ProcessBuilder command) {
        try {
            Process process = command.start();
            CompletableFuture<String> err = CompletableFuture.supplyAsync(
                    () -> text(process.getErrorStream()), task -> new Thread(task).start());
            String out = text(process.getInputStream());
            return new Invocation(process.onExit().join().exitValue(), out, err.join());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String text(InputStream stream) {
        try (stream) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Invocation exits(int expected) {
        assertThat(status).as(err).isEqualTo(expected);
        assertThat(err).doesNotContain("\tat ");
        return this;
    }
}

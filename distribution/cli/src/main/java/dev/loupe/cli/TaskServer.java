package dev.loupe.cli;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.loupe.api.input.InputException;
import dev.loupe.cli.task.Link;
import dev.loupe.cli.task.WarmProcesses;
import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** One of the {@link WarmProcesses}. Its tasks all have the same plugins, so it loads them once. */
final class TaskServer {
    private static final String PLUGINS = "--plugins=";

    private final PrintStream toParent = System.out;
    private final Link link = new Link(System.in, toParent, line -> {});
    private final BlockingQueue<Link.Call> calls = new LinkedBlockingQueue<>();
    private final Map<List<Path>, Loupe> loaded = new HashMap<>();
    private volatile boolean busy;

    /** Returns only after a signal; otherwise the process ends with its input. */
    void serve() {
        Main.inBackground("loupe-parent", this::listen);
        while (!Interrupts.signalled()) {
            Link.Call call = Uninterruptibles.takeUninterruptibly(calls);
            int status = run(call.arguments(), Path.of(call.method()));
            busy = false;
            // Native code may have left a line open.
            toParent.println();
            link.send(new Link.Reply(status));
            // The frames' pixels lie outside the heap, and go only with a collection.
            System.gc();
        }
    }

    /** A task whose parent was killed must not go on. */
    private void listen() {
        try {
            for (Optional<Object> call = link.receive(); call.isPresent(); call = link.receive()) {
                busy = true;
                calls.add((Link.Call) call.get());
            }
        } catch (IOException closed) {
            // The parent has gone in either case.
        }
        if (busy) {
            Runtime.getRuntime().halt(ExitStatus.FAILED);
        }
        System.exit(ExitStatus.DONE);
    }

    private int run(List<String> arguments, Path log) {
        List<Path> plugins = arguments.stream()
                .takeWhile(argument -> !argument.equals("--"))
                .filter(argument -> argument.startsWith(PLUGINS))
                .map(argument -> Path.of(argument.substring(PLUGINS.length())))
                .toList();
        try (PrintStream stream = new PrintStream(Files.newOutputStream(log), true, StandardCharsets.UTF_8)) {
            PrintWriter text = new PrintWriter(stream, true, StandardCharsets.UTF_8);
            System.setOut(stream);
            System.setErr(stream);
            try {
                return Main.executeWith(
                        loaded.computeIfAbsent(plugins, PluginCommand::open),
                        arguments.toArray(String[]::new),
                        text,
                        text);
            } catch (RuntimeException | Error e) {
                new Console(text, text, false).complain(e);
                return ExitStatus.FAILED;
            }
        } catch (IOException e) {
            toParent.println("loupe: " + InputException.of(log, e).getMessage());
            return ExitStatus.FAILED;
        }
    }
}

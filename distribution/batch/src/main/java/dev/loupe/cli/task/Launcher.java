package dev.loupe.cli.task;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Carries out one Loupe command. */
@FunctionalInterface
public interface Launcher {
    /** Tells a process to end when its standard input does, which is when its parent has gone. */
    String VARIABLE = "LOUPE_TASK";

    /** Returns the exit status. All that the command prints goes to the log. */
    int run(List<String> arguments, Path log) throws IOException;

    /** In a process of its own, so that a crash is only a row in a table. {@code command} starts Loupe. */
    static Launcher ofProcess(List<String> command, BooleanSupplier interrupted) {
        return (arguments, log) -> {
            ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(command));
            builder.command().addAll(arguments);
            builder.redirectErrorStream(true).redirectOutput(log.toFile());
            builder.environment().putAll(Map.of(VARIABLE, "1", "JAVA_HOME", System.getProperty("java.home")));
            Process process = builder.start();
            try {
                while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
                    if (interrupted.getAsBoolean()) {
                        process.destroyForcibly();
                    }
                }
                return process.exitValue();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new IOException("the task was stopped", e);
            } finally {
                process.destroyForcibly();
            }
        };
    }
}

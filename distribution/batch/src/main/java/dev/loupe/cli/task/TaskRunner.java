package dev.loupe.cli.task;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Runs a task in a temporary folder, and then moves its results to their place.
 *
 * @param shipped what {@link Task#SHIPPED} stands for
 */
public record TaskRunner(Storage storage, Launcher launcher, String shipped, BooleanSupplier interrupted) {
    private static final int BAD_INPUT = 2;
    private static final int NO_TRAJECTORY = 3;
    private static final Pattern COMPLAINT = Pattern.compile("(?md)^loupe: ([^\r\n]*)");

    /**
     * Leaves the task's folder with its {@link Task#RESULT}, unless it is interrupted.
     *
     * @param retry whether a process that was killed or has crashed is thrown, for the scheduler to try again
     */
    public void run(Task task, boolean retry) throws IOException {
        long start = System.nanoTime();
        try (Scratch scratch = Scratch.create()) {
            Path out = Files.createDirectory(scratch.path().resolve("out"));
            Path log = scratch.path().resolve(Task.LOG);
            int exit = execute(task, scratch.path(), out, log);
            if (interrupted.getAsBoolean()) {
                return;
            }
            if (retry && (exit < 0 || exit > NO_TRAJECTORY)) {
                throw new IOException("the process for " + task.out() + " has ended with the status " + exit);
            }
            String said =
                    new String(Files.readAllBytes(log), StandardCharsets.UTF_8).replace(out.toString(), task.out());
            Files.writeString(out.resolve(Task.LOG), said);
            String status = exit == 0 ? Task.DONE : exit == NO_TRAJECTORY ? "no trajectory" : Task.FAILED;
            double seconds = (System.nanoTime() - start) / 1e9;
            String why = exit == 0 ? "" : escaped(whyFailed(task, exit, said));
            String result = String.format(
                    Locale.ROOT,
                    "{\"status\": \"%s\", \"seconds\": %.2f, \"warm\": %b, \"message\": \"%s\"}%n",
                    status,
                    seconds,
                    said.strip().endsWith(WarmProcesses.WARM),
                    why);
            publish(out, Files.writeString(scratch.path().resolve(Task.RESULT), result), task.out());
        }
    }

    private static String whyFailed(Task task, int exit, String log) {
        java.util.regex.Matcher complaint = COMPLAINT.matcher(log);
        return complaint.find() ? complaint.group(1) : "exit status " + exit + "; see " + task.out() + "/" + Task.LOG;
    }

    /** By hand, since this package runs in Spark with the JDK alone. */
    private static String escaped(String text) {
        return text.chars()
                .mapToObj(c -> c < ' ' || c > '~' || c == '"' || c == '\\'
                        ? String.format(Locale.ROOT, "\\u%04x", c)
                        : Character.toString(c))
                .collect(Collectors.joining());
    }

    private int execute(Task task, Path scratch, Path out, Path log) throws IOException {
        List<String> command = new ArrayList<>();
        task.arguments().forEach(argument -> command.add(argument.replace("=" + Task.SHIPPED, "=" + shipped)));
        for (Map.Entry<String, String> file : task.files().entrySet()) {
            command.add(file.getKey() + "="
                    + Files.writeString(scratch.resolve(file.getKey().replace("-", "") + ".json"), file.getValue()));
        }
        command.addAll(List.of("--out=" + out, "--"));
        for (String input : task.inputs()) {
            try {
                command.add(storage.fetch(input, scratch.resolve("input" + command.size())));
            } catch (IOException e) {
                Files.writeString(log, "loupe: cannot read " + input + ": " + e.getMessage() + "\n");
                return BAD_INPUT;
            }
        }
        return launcher.run(command, log);
    }

    /** How the names begin of what an attempt at a task leaves beside its folder. They go when the task ends. */
    static String hiddenBeside(String place) {
        return Places.parentOf(place) + "." + Places.nameOf(place) + ".";
    }

    /** The result comes last, since an object store renames a folder file by file. */
    private void publish(Path out, Path result, String place) throws IOException {
        String parent = Places.parentOf(place);
        String hidden = Places.nameOf(hiddenBeside(place));
        for (Storage.Entry entry : storage.list(parent)) {
            if (entry.name().startsWith(hidden)) {
                storage.delete(parent + entry.name());
            }
        }
        String partial = parent + hidden + UUID.randomUUID();
        storage.uploadAll(out, partial);
        storage.delete(place + "/" + Task.RESULT);
        storage.delete(place);
        storage.rename(partial, place);
        storage.replace(result, place + "/" + Task.RESULT);
    }
}

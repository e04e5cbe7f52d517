package dev.loupe.cli.compare;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.output.OutputFolder;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Runs each trial in a process of its own, so that a crash is only a row and every time includes the same start. */
public record TrialRunner(Path out, BooleanSupplier interrupted) {
    static final String RESULT = "result.json";

    private static final int NO_TRAJECTORY = 3;

    /** Empty unless the trial has ended. */
    static Optional<JsonNode> read(Path file) {
        try {
            return Optional.of(new ObjectMapper().readTree(file.toFile())).filter(JsonNode::isObject);
        } catch (IOException absentOrDamaged) {
            return Optional.empty();
        }
    }

    /** Runs the trial unless it is done, and says how it went. One that failed is tried again. */
    public String ensureRun(Trial trial) throws IOException {
        OutputFolder folder = OutputFolder.open(trial.folderIn(out));
        if (read(folder.path().resolve(RESULT))
                .filter(result -> !result.path("status").asText().equals("failed"))
                .isPresent()) {
            return "already done";
        }
        Path log = folder.path().resolve("log.txt");
        long start = System.nanoTime();
        Process process = new ProcessBuilder(command(trial, folder.path()))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        int exit = await(process);
        if (interrupted.getAsBoolean()) {
            return "interrupted";
        }
        String status = exit == 0 ? "done" : exit == NO_TRAJECTORY ? "no trajectory" : "failed";
        String why = exit == 0
                ? ""
                : new String(Files.readAllBytes(log), StandardCharsets.UTF_8)
                        .lines()
                        .filter(line -> line.startsWith("loupe: "))
                        .map(line -> line.substring("loupe: ".length()))
                        .findFirst()
                        .orElse("exit status " + exit + "; see " + log);
        ObjectNode result = JsonNodeFactory.instance
                .objectNode()
                .put("status", status)
                .put("seconds", Math.round((System.nanoTime() - start) / 1e7) / 100.0)
                .put("message", why);
        folder.writeText(RESULT, text -> text.write(result.toPrettyString() + "\n"));
        return (status + " " + why).strip();
    }

    private int await(Process process) {
        try {
            while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
                if (interrupted.getAsBoolean()) {
                    process.destroyForcibly();
                }
            }
            return process.exitValue();
        } catch (InterruptedException e) {
            process.destroyForcibly();
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private static List<String> command(Trial trial, Path folder) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-Dloupe.home=" + System.getProperty("loupe.home", "."), "-Dloupe.terminal=false"));
        command.addAll(List.of(
                "-cp",
                System.getProperty("java.class.path"),
                "dev.loupe.cli.Main",
                "run",
                "--no-pictures",
                "--checkpoint=1e8"));
        command.addAll(List.of("--out=" + folder, "--pipeline=" + trial.pipeline(), "--seed=" + trial.seed()));
        trial.overrides().forEach(override -> command.add("--set=" + override));
        command.addAll(trial.options());
        command.addAll(List.of("--", trial.input()));
        return command;
    }
}

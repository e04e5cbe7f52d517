package dev.loupe.cli.batch;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.verdict.Grade;
import dev.loupe.cli.task.Cluster;
import dev.loupe.cli.task.Storage;
import dev.loupe.cli.task.Task;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;

/**
 * How a task has ended, as its folder says.
 *
 * @param isWarm whether an earlier task had warmed up its process
 */
public record Outcome(Storage storage, String folder, String status, String seconds, boolean isWarm, String message) {
    static final String ALREADY_DONE = "already done";

    private static final String MISSING = "missing";
    private static final ObjectMapper JSON = new ObjectMapper();

    public static Outcome of(Storage storage, String folder) {
        JsonNode result = read(storage, folder + "/" + Task.RESULT);
        String status = result.path("status").asText(MISSING);
        String seconds = result.path("seconds").asText();
        return new Outcome(
                storage,
                folder,
                status,
                seconds,
                result.path("warm").asBoolean(),
                result.path("message").asText());
    }

    /** One of its result files; an empty object unless it is done. */
    public JsonNode json(String name) {
        return isDone() ? read(storage, folder + "/" + name) : JSON.createObjectNode();
    }

    /** Empty if it has not ended, or an older Loupe has done it. */
    public String grade() {
        return isDone() || status.equals(MISSING) ? Grades.of(json("summary.json")) : Grade.FAILED.key();
    }

    /** Why it is not good, in one sentence; empty if it is. */
    public String fault() {
        return isDone() ? json("summary.json").at("/verdict/reasons/0/message").asText() : message;
    }

    /** An empty object if the file is absent or damaged. */
    public static JsonNode read(Storage storage, String file) {
        try {
            return JSON.readTree(Objects.requireNonNullElse(storage.read(file), "{}"));
        } catch (JsonProcessingException damaged) {
            return JSON.createObjectNode();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + file + ": " + e.getMessage(), e);
        }
    }

    /** Runs the tasks that are missing or have failed, and reports how each went, by its place in the list. */
    public static void ensure(Cluster cluster, List<Task> tasks, BiConsumer<Integer, String> report) {
        IntFunction<Outcome> outcome = n -> of(cluster.storage(), tasks.get(n).out());
        List<Integer> due = new ArrayList<>();
        for (int n = 0; n < tasks.size(); n++) {
            if (List.of(MISSING, Task.FAILED).contains(outcome.apply(n).status)) {
                due.add(n);
            } else {
                report.accept(n, ALREADY_DONE);
            }
        }
        try {
            if (!due.isEmpty()) {
                IntConsumer ended = n -> report.accept(n, outcome.apply(n).inWords());
                cluster.run(due.stream().map(tasks::get).toList(), place -> ended.accept(due.get(place)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException("the tasks cannot be run: " + e.getMessage(), e);
        }
    }

    public boolean isMissing() {
        return status.equals(MISSING);
    }

    public boolean isDone() {
        return status.equals(Task.DONE);
    }

    String inWords() {
        if (isDone()) {
            return grade().isEmpty() ? status : status + ", " + grade();
        }
        return status.equals(MISSING) ? "interrupted" : (status + " " + message).strip();
    }
}

package dev.loupe.cli.batch;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.loupe.cli.task.Cluster;
import dev.loupe.cli.task.Storage;
import dev.loupe.cli.task.Task;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;

/** How a task has ended, as its folder says. */
public record Outcome(String status, String seconds, String message) {
    static final String ALREADY_DONE = "already done";

    private static final String MISSING = "missing";

    public static Outcome of(Storage storage, String folder) {
        JsonNode result = json(storage, folder + "/" + Task.RESULT);
        return new Outcome(
                result.path("status").asText(MISSING),
                result.path("seconds").asText(),
                result.path("message").asText());
    }

    /** An empty object if the file is absent or damaged. */
    public static JsonNode json(Storage storage, String file) {
        try {
            return Json.MAPPER.readTree(Objects.requireNonNullElse(storage.read(file), "{}"));
        } catch (JsonProcessingException damaged) {
            return JsonNodeFactory.instance.objectNode();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + file + ": " + e.getMessage(), e);
        }
    }

    /**
     * Runs the tasks that are missing or have failed.
     *
     * @param report is told of each task by its place in the list, and how it went
     */
    public static void ensure(Cluster cluster, List<Task> tasks, BiConsumer<Integer, String> report) {
        List<Integer> due = new ArrayList<>();
        for (int n = 0; n < tasks.size(); n++) {
            if (List.of(MISSING, Task.FAILED)
                    .contains(of(cluster.storage(), tasks.get(n).out()).status)) {
                due.add(n);
            } else {
                report.accept(n, ALREADY_DONE);
            }
        }
        try {
            if (!due.isEmpty()) {
                cluster.run(
                        due.stream().map(tasks::get).toList(),
                        n -> report.accept(
                                due.get(n),
                                of(cluster.storage(), tasks.get(due.get(n)).out())
                                        .inWords()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException("the tasks cannot be run: " + e.getMessage(), e);
        }
    }

    public boolean isDone() {
        return status.equals(Task.DONE);
    }

    String inWords() {
        return status.equals(MISSING) ? "interrupted" : (status + " " + message).strip();
    }
}

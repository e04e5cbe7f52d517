package dev.loupe.cli.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.cli.batch.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TaskRunnerTest {
    @TempDir
    private Path runs;

    private Task task(String name) {
        return new Task(List.of("run"), Map.of(), List.of(name + ".mp4"), Places.absolute(runs + "/" + name));
    }

    /** Stands for a command that writes one file, and says something. */
    private static Launcher ending(int status, String file, String said) {
        return (arguments, log) -> {
            Path out = Path.of(arguments.get(arguments.indexOf("--") - 1).substring("--out=".length()));
            Files.writeString(out.resolve(file), "");
            Files.writeString(log, said);
            return status;
        };
    }

    private static TaskRunner runner(Launcher launcher, boolean interrupted) {
        return new TaskRunner(new LocalStorage(), launcher, Task.SHIPPED, () -> interrupted);
    }

    private Outcome outcome(String name) {
        return Outcome.of(new LocalStorage(), task(name).out());
    }

    @Test
    void aSecondAttemptReplacesAllThatAFailureLeft() throws IOException {
        runner(ending(2, "old", "frame 1\nloupe: \"a\" is damaged\n"), false).run(task("a"), false);
        assertThat(outcome("a"))
                .extracting(Outcome::status, Outcome::message)
                .containsExactly("failed", "\"a\" is damaged");
        runner(ending(0, "new", ""), false).run(task("a"), false);
        assertThat(outcome("a").isDone()).isTrue();
        assertThat(runs.resolve("a").toFile().list()).containsExactlyInAnyOrder("new", Task.LOG, Task.RESULT);
        assertThat(runs.toFile().list()).containsExactly("a");
    }

    @Test
    void anInterruptedTaskAndACrashThatWillBeRetriedLeaveNothing() throws IOException {
        runner(ending(0, "half", ""), true).run(task("a"), false);
        assertThatThrownBy(() -> runner(ending(137, "half", ""), false).run(task("a"), true))
                .hasMessageContaining("137");
        assertThat(runs).isEmptyDirectory();
    }

    @Test
    void resumingRunsOnlyWhatIsMissing() throws IOException {
        runner(ending(0, "first", ""), false).run(task("a"), false);
        runner(ending(3, "first", "loupe: no motion"), false).run(task("b"), false);
        List<String> reports = new ArrayList<>();
        Outcome.ensure(
                new LocalCluster(1, 1, java.util.Optional.of(ending(0, "second", "")), () -> false),
                List.of(task("a"), task("b"), task("c")),
                (n, how) -> reports.add(n + " " + how));
        assertThat(reports).containsExactly("0 already done", "1 already done", "2 done");
        assertThat(outcome("b").status()).isEqualTo("no trajectory");
    }
}

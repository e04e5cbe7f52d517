package dev.loupe.spark;

import dev.loupe.cli.task.Launcher;
import dev.loupe.cli.task.Task;
import dev.loupe.cli.task.TaskRunner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.VoidFunction;
import org.apache.spark.util.SerializableConfiguration;

/** Runs one task on an executor, from the shipped archive of a name. Spark makes at most {@code attempts}. */
record TaskFunction(SerializableConfiguration hadoop, String archive, int attempts, int threads)
        implements VoidFunction<Task> {
    @Override
    public void call(Task task) throws IOException {
        TaskContext context = TaskContext.get();
        String shipped = Path.of(SparkFiles.get(archive)).toAbsolutePath().toString();
        Launcher launcher = Launcher.ofProcess(List.of("sh", shipped + "/bin/loupe"), context::isInterrupted);
        // A crash on the last attempt becomes a row, so that the other tasks go on.
        new TaskRunner(new HadoopStorage(hadoop.value()), launcher, shipped, context::isInterrupted)
                .run(task.onThreads(threads), context.attemptNumber() + 1 < attempts);
    }
}

package dev.loupe.cli.task;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.function.IntConsumer;

/** Where tasks run. */
public interface Cluster extends Closeable {
    Storage storage();

    /** Returns when all have ended, and tells of each by its place in the list, on the calling thread. */
    void run(List<Task> tasks, IntConsumer ended) throws IOException;
}

package dev.loupe.cli.task;

import dev.loupe.runtime.RunSettings;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One Loupe command, whose results appear whole or not at all.
 *
 * @param arguments the command's name and its options, without {@code --out}
 * @param files for some more options, the JSON text of the file that each names
 * @param inputs see {@link Places}, as for {@code out}
 */
public record Task(List<String> arguments, Map<String, String> files, List<String> inputs, String out)
        implements Serializable {
    /** Is in a task's folder once it has ended: its status, its seconds and a message. */
    public static final String RESULT = "result.json";

    public static final String LOG = "log.txt";
    public static final String DONE = "done";
    public static final String FAILED = "failed";

    /** In an argument, it stands for the folder with the install and the user's files on an executor. */
    public static final String SHIPPED = "{shipped}";

    public Task onThreads(int count) {
        String threads = "--threads=" + Math.min(RunSettings.MAX_USEFUL_THREADS, count);
        return new Task(Stream.concat(arguments.stream(), Stream.of(threads)).toList(), files, inputs, out);
    }
}

package dev.loupe.cli.task;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Runs commands in processes that stay for the next one, whose code is then compiled already. A crash ends only its own
 * command. Several threads may call it, and each gets a process.
 */
public final class WarmProcesses implements Launcher, AutoCloseable {
    /** The only argument of such a process. It takes a {@link Link.Call} of a log and arguments, again and again. */
    public static final String ARGUMENT = "--serve-tasks";

    /** Ends the log of a command that did not have to warm its process up. */
    static final String WARM = "this ran in a warm process";

    /** After any other, a part may have left the process damaged or short of memory. */
    private static final Set<Integer> HARMLESS_STATUSES = Set.of(0, 2, 3);

    private static final int FAILED = 1;

    private final List<String> command;
    private final BooleanSupplier interrupted;
    private final Deque<Worker> idle = new ConcurrentLinkedDeque<>();
    private volatile boolean closed;

    private static final class Worker {
        private final Process process;
        private final Link link;

        /** What did not go through Java's streams, such as the report of a crash. */
        private final Queue<String> stray = new ConcurrentLinkedQueue<>();

        private boolean warm;

        Worker(List<String> command) throws IOException {
            process = new ProcessBuilder(
                            Stream.concat(command.stream(), Stream.of(ARGUMENT)).toList())
                    .redirectErrorStream(true)
                    .start();
            link = new Link(process.getInputStream(), process.getOutputStream(), stray::add);
        }
    }

    /** {@code command} starts Loupe. */
    public WarmProcesses(List<String> command, BooleanSupplier interrupted) {
        this.command = command;
        this.interrupted = interrupted;
    }

    @Override
    public int run(List<String> arguments, Path log) throws IOException {
        Worker worker = idle.poll();
        if (worker == null || !worker.process.isAlive()) {
            worker = new Worker(command);
        }
        boolean keep = false;
        try {
            worker.link.send(new Link.Call(log.toString(), arguments));
            Optional<Object> answer = await(worker);
            // A process that ends unasked has failed, even with the status 0.
            int status = answer.orElse(null) instanceof Link.Reply reply && reply.value() instanceof Integer given
                    ? given
                    : Math.max(FAILED, worker.process.onExit().join().exitValue());
            List<String> more = new ArrayList<>(worker.stray);
            worker.stray.clear();
            more.removeIf(String::isEmpty);
            if (worker.warm) {
                more.add(WARM);
            }
            Files.write(log, more, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            worker.warm |= status == 0;
            keep = answer.isPresent() && HARMLESS_STATUSES.contains(status) && !closed;
            return status;
        } finally {
            if (keep) {
                idle.push(worker);
            } else {
                worker.process.destroyForcibly();
            }
        }
    }

    /** Empty if the process has ended. */
    private Optional<Object> await(Worker worker) throws IOException {
        FutureTask<Optional<Object>> answer = new FutureTask<>(worker.link::receive);
        Thread reader = new Thread(answer, "loupe-task-answer");
        reader.setDaemon(true);
        reader.start();
        try {
            while (reader.isAlive()) {
                reader.join(100);
                if (interrupted.getAsBoolean()) {
                    worker.process.destroyForcibly();
                }
            }
            return answer.get();
        } catch (ExecutionException broken) {
            worker.process.destroyForcibly();
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("the task was stopped", e);
        }
    }

    /** Each ends by itself, and so removes its temporary files. */
    @Override
    public void close() throws IOException {
        closed = true;
        for (Worker worker = idle.poll(); worker != null; worker = idle.poll()) {
            worker.process.getOutputStream().close();
        }
    }
}

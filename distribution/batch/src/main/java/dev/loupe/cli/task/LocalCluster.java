package dev.loupe.cli.task;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;

/** Runs tasks on this machine, with the Java and the options of this process. */
public final class LocalCluster implements Cluster {
    /** More would wait for each other's garbage collections. */
    private static final int MAX_TASKS_IN_PROCESS = 3;

    private final int jobs;
    private final int cores;
    private final Optional<Launcher> inside;
    private final BooleanSupplier interrupted;
    private final WarmProcesses processes;

    /**
     * Starts no process yet.
     *
     * @param jobs the most at once
     * @param cores those that the running tasks share
     * @param inside runs a command in this process; empty to run all in others
     */
    public LocalCluster(int jobs, int cores, Optional<Launcher> inside, BooleanSupplier interrupted) {
        this.jobs = jobs;
        this.cores = cores;
        this.inside = inside;
        this.interrupted = interrupted;
        processes = new WarmProcesses(command(), interrupted);
    }

    @Override
    public Storage storage() {
        return new LocalStorage();
    }

    @Override
    public void run(List<Task> tasks, IntConsumer ended) throws IOException {
        int together = Math.max(1, Math.min(jobs, tasks.size()));
        Semaphore roomInside = new Semaphore(MAX_TASKS_IN_PROCESS);
        ExecutorService pool = Executors.newFixedThreadPool(together);
        try {
            CompletionService<Integer> running = new ExecutorCompletionService<>(pool);
            for (int n = 0; n < tasks.size(); n++) {
                Task task = tasks.get(n).onThreads(cores / together);
                int place = n;
                running.submit(() -> {
                    if (!interrupted.getAsBoolean()) {
                        run(task, roomInside);
                    }
                    return place;
                });
            }
            for (int left = tasks.size(); left > 0 && !interrupted.getAsBoolean(); left--) {
                ended.accept(running.take().get());
            }
        } catch (ExecutionException e) {
            throw new IOException(String.valueOf(e.getCause()), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("the tasks were stopped", e);
        } finally {
            pool.shutdownNow();
        }
    }

    /** A task that has failed before, or whose batch has died of it, runs in another process. */
    private void run(Task task, Semaphore roomInside) throws IOException {
        Path begun = Path.of(TaskRunner.hiddenBeside(task.out()) + "begun");
        if (inside.isEmpty() || Files.exists(begun) || Files.exists(Path.of(task.out())) || !roomInside.tryAcquire()) {
            new TaskRunner(storage(), processes, Task.SHIPPED, interrupted).run(task, false);
            return;
        }
        try {
            Files.createDirectories(begun.resolveSibling(""));
            Files.writeString(begun, "");
            new TaskRunner(storage(), inside.get(), Task.SHIPPED, interrupted).run(task, false);
        } finally {
            roomInside.release();
        }
    }

    private static List<String> command() {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-Dloupe.home=" + System.getProperty("loupe.home", "."), "-Dloupe.terminal=false"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), "dev.loupe.cli.Main"));
        return command;
    }

    @Override
    public void close() throws IOException {
        processes.close();
    }
}

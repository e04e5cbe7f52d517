package dev.loupe.runtime.internal.job;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.loupe.api.plugin.RunContext;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Threads for jobs. A job that no thread has begun runs on the one that joins it, so nothing waits for a queue. */
public final class Workers implements AutoCloseable {
    private final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
    private final @Nullable ExecutorService pool;
    private final int threads;

    /** With no threads, every job runs when it is joined. */
    public Workers(String name, int threads) {
        this.threads = threads;
        ThreadFactory daemons = new ThreadFactoryBuilder()
                .setNameFormat("loupe-" + name + "-%d")
                .setDaemon(true)
                .build();
        pool = threads == 0 ? null : new ThreadPoolExecutor(threads, threads, 0, TimeUnit.SECONDS, queue, daemons);
    }

    public <T> RunContext.Job<T> start(Supplier<T> work) {
        return submit(work, false);
    }

    /** Like {@link #start}, but a thread that must wait for the result runs later jobs meanwhile. */
    public <T> RunContext.Job<T> startShared(Supplier<T> work) {
        return submit(work, true);
    }

    private <T> RunContext.Job<T> submit(Supplier<T> work, boolean runsOthers) {
        FutureTask<T> task = new FutureTask<>(work::get);
        if (pool != null) {
            pool.execute(task);
        }
        return () -> {
            // This does nothing if another thread has begun it.
            Runnable next = task;
            while (next != null) {
                next.run();
                next = runsOthers && !task.isDone() ? queue.poll() : null;
            }
            try {
                return requireNonNull(Uninterruptibles.getUninterruptibly(task), "a job returned null");
            } catch (ExecutionException e) {
                Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
                throw new IllegalStateException(e);
            }
        };
    }

    /** As {@link RunContext#map}. The calling thread takes the place of one of the pool's. */
    public <T> List<T> map(int count, IntFunction<T> work) {
        AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
        NavigableMap<Integer, Throwable> failures = new ConcurrentSkipListMap<>();
        AtomicInteger next = new AtomicInteger();
        // Indices are taken in order, so all below one that fails have begun, whatever the timing.
        Supplier<Boolean> lane = () -> {
            for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
                try {
                    results.set(index, work.apply(index));
                } catch (RuntimeException | Error e) {
                    failures.put(index, e);
                    next.set(count);
                }
            }
            return true;
        };
        List<RunContext.Job<Boolean>> lanes = new ArrayList<>();
        lanes.add(lane::get);
        for (int i = 1; i < Math.min(threads, count); i++) {
            lanes.add(start(lane));
        }

        lanes.forEach(RunContext.Job::join);
        if (!failures.isEmpty()) {
            Throwables.throwIfUnchecked(failures.firstEntry().getValue());
        }
        return IntStream.range(0, count).mapToObj(results::get).toList();
    }

    /** Drops jobs that have not begun, and waits for those that have: they may be inside native code. */
    @Override
    public void close() {
        if (pool != null) {
            pool.shutdownNow();
            Uninterruptibles.awaitTerminationUninterruptibly(pool);
        }
    }
}

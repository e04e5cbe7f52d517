package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.slam.Tracker;
import dev.loupe.runtime.internal.job.Workers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Reads and prepares frames ahead of the frame loop, and hands over every one. */
final class Prefetcher implements Feed {
    /** Enough to even out keyframes against plain frames, and little enough to hold in memory at any resolution. */
    private static final int PIXELS_AHEAD = 4_000_000;
    /**
     * One core idles while the first frames load their classes, and both are short while the JIT compiler catches up.
     */
    private static final int HEAD_START_FACTOR = 4;

    private final FrameSource source;
    private final Function<Frame, Tracker.Step> prepare;
    private final StageClock clock;
    private final BooleanSupplier stop;
    private final Workers reader;
    private final Workers preparers;
    private final Deque<CompletableFuture<Item>> ahead = new ArrayDeque<>();
    private final int depth;
    private boolean ended;

    Prefetcher(
            FrameSource source,
            Function<Frame, Tracker.Step> prepare,
            int threads,
            StageClock clock,
            BooleanSupplier stop) {
        this.stop = stop;
        this.source = source;
        this.prepare = prepare;
        this.clock = clock;
        this.depth = threads == 1 && !source.isLive()
                ? 0
                : Math.max(threads, Math.min(8, PIXELS_AHEAD / (source.width() * source.height())));
        this.reader = new Workers("read", Math.min(depth, 1));
        this.preparers = new Workers("prepare", threads - 1);
    }

    @Override
    public Item next() {
        if (depth == 0) {
            return read();
        }
        int wanted = ahead.isEmpty() ? HEAD_START_FACTOR * depth : depth;
        while (ahead.size() <= wanted) {
            // Never joined as a job: only the reader's own thread may read, or frames would swap places.
            CompletableFuture<Item> item = new CompletableFuture<>();
            reader.start(() -> item.complete(read()));
            ahead.add(item);
        }
        CompletableFuture<Item> next = ahead.remove();
        while (true) {
            try {
                return requireNonNull(
                        Uninterruptibles.getUninterruptibly(next, PATIENCE_MILLIS, TimeUnit.MILLISECONDS));
            } catch (java.util.concurrent.TimeoutException stillWaiting) {
                if (stop.getAsBoolean()) {
                    return new Stopped();
                }
            } catch (ExecutionException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    private Item read() {
        Item item = ended
                ? new End(Optional.empty())
                : Feed.read(source, clock, frame -> preparers.startShared(() -> prepare.apply(frame)));
        ended = item instanceof End;
        return item;
    }

    @Override
    public void close() {
        reader.close();
        preparers.close();
        ahead.clear();
    }
}

package dev.loupe.runtime.internal.run;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.UnreadableFrameException;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.Tracker;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Reads and prepares frames ahead of the frame loop, and hands them over in order. */
final class Prefetcher implements AutoCloseable {
    /** Enough to even out keyframes against plain frames, and little enough to hold in memory at any resolution. */
    private static final int PIXELS_AHEAD = 4_000_000;

    /** One core idles while the first frames load their classes, and both are short while the JIT compiler catches up. */
    private static final int HEAD_START = 4;

    /** What the input had next. */
    sealed interface Item {}

    /** A frame, whose preparation may still be running. */
    record Picture(Frame frame, RunContext.Job<Tracker.Step> step) implements Item {}

    /** A damaged frame. */
    record Damaged(UnreadableFrameException cause) implements Item {}

    /** The end, with its cause if it came early. */
    record End(Optional<Throwable> cause) implements Item {}

    private final FrameSource source;
    private final Tracker tracker;
    private final StageClock clock;
    private final Workers reader;
    private final Workers preparers;
    private final Deque<CompletableFuture<Item>> ahead = new ArrayDeque<>();
    private final int depth;
    private boolean ended;

    Prefetcher(FrameSource source, Tracker tracker, int threads, StageClock clock) {
        this.source = source;
        this.tracker = tracker;
        this.clock = clock;
        this.depth =
                threads == 1 ? 0 : Math.max(threads, Math.min(8, PIXELS_AHEAD / (source.width() * source.height())));
        this.reader = new Workers("read", Math.min(depth, 1));
        this.preparers = new Workers("prepare", threads - 1);
    }

    Item next() {
        if (depth == 0) {
            return read();
        }
        int wanted = ahead.isEmpty() ? HEAD_START * depth : depth;
        while (ahead.size() <= wanted) {
            // Never joined as a job: only the reader's own thread may read, or frames would swap places.
            CompletableFuture<Item> item = new CompletableFuture<>();
            reader.start(() -> item.complete(read()));
            ahead.add(item);
        }
        return ahead.remove().join();
    }

    private Item read() {
        try {
            Optional<Frame> frame = ended ? Optional.empty() : clock.time("read", source::next);
            if (frame.isPresent()) {
                return new Picture(
                        frame.get(),
                        preparers.startShared(() -> clock.time("prepare", () -> tracker.prepare(frame.get()))));
            }
            ended = true;
            return new End(Optional.empty());
        } catch (UnreadableFrameException e) {
            return new Damaged(e);
        } catch (RuntimeException | Error e) {
            ended = true;
            return new End(Optional.of(e));
        }
    }

    @Override
    public void close() {
        reader.close();
        preparers.close();
    }
}

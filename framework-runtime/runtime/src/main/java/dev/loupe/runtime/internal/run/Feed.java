package dev.loupe.runtime.internal.run;

import com.google.common.collect.Queues;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.UnreadableFrameException;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.Tracker;
import dev.loupe.runtime.internal.job.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;

/**
 * Reads the input's frames beside the frame loop, and hands them over in order. Usually it hands over every one, and
 * prepares some ahead. In real time the newest frame overtakes those that wait, and a recording plays at its own speed.
 */
final class Feed implements AutoCloseable {
    /** The time between two questions whether the run is to stop, while no frame comes. */
    private static final int PATIENCE_MILLIS = 100;

    /** Enough to even out keyframes against plain frames, and little enough to hold in memory at any resolution. */
    private static final int PIXELS_AHEAD = 4_000_000;

    /** One core idles while the first frames load their classes, and both are short while the JIT catches up. */
    private static final int HEAD_START_FACTOR = 4;

    /** What the input had next. */
    sealed interface Item {}

    /** A frame, whose preparation may still be running. */
    record Decoded(Frame frame, RunContext.Job<Tracker.Step> step) implements Item {}

    record Damaged(UnreadableFrameException cause) implements Item {}

    /** A frame that a later one overtook. */
    record Dropped(int index, double time) implements Item {}

    /** The run was told to stop before the next frame came. */
    record Stopped() implements Item {}

    /** The end, with its cause if it came early. */
    record End(Optional<Throwable> cause) implements Item {}

    private final FrameSource source;
    private final Function<Frame, Tracker.Step> prepare;
    private final RunSetup setup;
    private final boolean realtime;
    private final int framesAhead;
    private final Workers reader = new Workers("read", 1);
    private final Workers preparers;
    private final BlockingQueue<Item> arrived = new LinkedBlockingQueue<>();
    private final Semaphore room;
    private volatile boolean closed;
    private RunContext.Job<Boolean> reading = () -> true;
    private int asked;

    /** Unless it {@code mayReadAhead}, it does so only in real time. */
    Feed(FrameSource source, Function<Frame, Tracker.Step> prepare, RunSetup setup, boolean mayReadAhead) {
        this.source = source;
        this.prepare = prepare;
        this.setup = setup;
        realtime = setup.settings().isRealtime();
        int threads = setup.settings().threads();
        framesAhead = ((threads == 1 && !source.isLive()) || !mayReadAhead) && !realtime
                ? 0
                : Math.max(threads, Math.min(8, PIXELS_AHEAD / (source.width() * source.height())));
        room = new Semaphore(HEAD_START_FACTOR * framesAhead);
        // In real time a frame is prepared only once it is taken, since it may be dropped.
        preparers = new Workers("prepare", realtime ? 0 : threads - 1);
        if (framesAhead > 0) {
            reading = reader.start(realtime ? this::play : this::readAhead);
        }
    }

    Item next() {
        if (framesAhead == 0) {
            return read();
        }
        if (++asked + framesAhead > HEAD_START_FACTOR * framesAhead + 1) {
            room.release();
        }
        List<Item> taken = new ArrayList<>();
        while (Queues.drainUninterruptibly(arrived, taken, 1, PATIENCE_MILLIS, TimeUnit.MILLISECONDS) == 0) {
            if (setup.listener().shouldStop()) {
                return new Stopped();
            }
            if (realtime && Thread.currentThread().isInterrupted()) {
                return new End(Optional.empty());
            }
        }
        return taken.get(0);
    }

    /** Reads one item, and throws nothing. */
    private Item read() {
        try {
            Frame frame = setup.clock().time("read", source::next).orElse(null);
            return frame == null
                    ? new End(Optional.empty())
                    : new Decoded(frame, preparers.startShared(() -> prepare.apply(frame)));
        } catch (UnreadableFrameException e) {
            return new Damaged(e);
        } catch (RuntimeException | Error e) {
            return new End(Optional.of(e));
        }
    }

    private boolean readAhead() {
        Item item;
        do {
            item = read();
            arrived.add(item);
            room.acquireUninterruptibly();
        } while (!(item instanceof End) && !closed);
        return true;
    }

    private boolean play() {
        double lastTime = Double.POSITIVE_INFINITY;
        long due = 0;
        Item item;
        do {
            item = read();
            if (item instanceof Decoded newest) {
                double step = newest.frame().time() - lastTime;
                due = step >= 0 && !source.isLive() ? due + (long) (1e9 * step) : System.nanoTime();
                lastTime = newest.frame().time();
                while (due - System.nanoTime() > 0 && !closed) {
                    LockSupport.parkNanos(due - System.nanoTime());
                }
                dropWaitingFrames();
            }
            arrived.add(item);
        } while (!(item instanceof End) && !closed);
        return true;
    }

    private void dropWaitingFrames() {
        List<Item> waiting = new ArrayList<>();
        arrived.drainTo(waiting);
        for (Item item : waiting) {
            Frame frame = item instanceof Decoded decoded ? decoded.frame() : null;
            arrived.add(frame == null ? item : new Dropped(frame.index(), frame.time()));
        }
    }

    @Override
    public void close() {
        closed = true;
        room.release();
        if (!realtime && setup.pass().origin().isPresent()) {
            // The next pass may go on reading this file, which an interrupt could close.
            reading.join();
        }
        reader.close();
        preparers.close();
        arrived.clear();
    }
}

package dev.loupe.runtime.internal.run;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.slam.Tracker;
import dev.loupe.runtime.internal.job.Workers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/** Hands over the newest frame, and drops those that it overtook. A recording is played at its own speed. */
final class RealtimeFeed implements Feed {
    private final Workers reader = new Workers("read", 1);
    private final Deque<Item> arrived = new ArrayDeque<>();
    private final BooleanSupplier stop;

    RealtimeFeed(FrameSource source, Function<Frame, Tracker.Step> prepare, StageClock clock, BooleanSupplier stop) {
        this.stop = stop;
        reader.start(() -> {
            try {
                play(source, () -> Feed.read(source, clock, frame -> () -> prepare.apply(frame)));
            } catch (InterruptedException closing) {
                Thread.currentThread().interrupt();
            }
            return true;
        });
    }

    private void play(FrameSource source, Supplier<Item> read) throws InterruptedException {
        double lastTime = Double.POSITIVE_INFINITY;
        long due = 0;
        Item item;
        do {
            item = read.get();
            if (item instanceof Decoded picture && !source.isLive()) {
                double step = picture.frame().time() - lastTime;
                due = step >= 0 ? due + (long) (1e9 * step) : System.nanoTime();
                lastTime = picture.frame().time();
                TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
            }
            arrive(item);
        } while (!(item instanceof End) && !Thread.currentThread().isInterrupted());
    }

    private synchronized void arrive(Item item) {
        for (int left = item instanceof Decoded ? arrived.size() : 0; left > 0; left--) {
            Item older = arrived.remove();
            arrived.add(
                    older instanceof Decoded old
                            ? new Dropped(old.frame().index(), old.frame().time())
                            : older);
        }
        arrived.add(item);
        notifyAll();
    }

    @Override
    public synchronized Item next() {
        try {
            while (arrived.isEmpty()) {
                wait(PATIENCE_MILLIS);
                if (arrived.isEmpty() && stop.getAsBoolean()) {
                    return new Stopped();
                }
            }
            return arrived.remove();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return new End(Optional.empty());
        }
    }

    /** Waiting for the camera is no work. */
    @Override
    public long countedFrom(long asked) {
        return System.nanoTime();
    }

    @Override
    public void close() {
        reader.close();
    }
}

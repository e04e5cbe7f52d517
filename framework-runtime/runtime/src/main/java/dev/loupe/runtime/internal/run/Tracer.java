package dev.loupe.runtime.internal.run;

import dev.loupe.api.plugin.Trace;
import dev.loupe.runtime.FrameTrace;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The {@link Trace} of one run. It holds a frame's entries until that frame is done. */
final class Tracer implements Trace {
    private final boolean on;
    private final ConcurrentNavigableMap<Integer, FrameTrace> open = new ConcurrentSkipListMap<>();

    @SuppressWarnings("ThreadLocalUsage") // Runs may share threads.
    private final ThreadLocal<@Nullable Integer> preparing = new ThreadLocal<>();

    private volatile int current;

    Tracer(boolean on) {
        this.on = on;
    }

    /** What the work records on this thread belongs to a frame that the loop has not reached. */
    <T> T preparing(int frame, Supplier<T> work) {
        if (!on) {
            return work.get();
        }
        Integer outer = preparing.get();
        preparing.set(frame);
        try {
            return work.get();
        } finally {
            preparing.set(outer);
        }
    }

    void begin(int frame) {
        current = frame;
    }

    /** What is recorded from now on belongs to the next frame. */
    Optional<FrameTrace> end(int frame) {
        if (!on) {
            return Optional.empty();
        }
        FrameTrace done = entriesOf(frame);
        current = frame + 1;
        open.headMap(frame, true).clear();
        return Optional.of(done);
    }

    FrameTrace entries() {
        return entriesOf(Objects.requireNonNullElse(preparing.get(), current));
    }

    private FrameTrace entriesOf(int frame) {
        return open.computeIfAbsent(
                frame,
                fresh -> new FrameTrace(
                        new ConcurrentSkipListMap<>(),
                        new ConcurrentSkipListMap<>(),
                        new ConcurrentSkipListMap<>(),
                        new ConcurrentSkipListMap<>(),
                        new ConcurrentSkipListMap<>()));
    }

    void spent(ExtensionPoint slot, long nanoseconds) {
        if (on) {
            entries().partMilliseconds().merge(slot.key(), nanoseconds / 1e6, Double::sum);
        }
    }

    @Override
    public boolean isOn() {
        return on;
    }

    @Override
    public void count(String name, double amount) {
        if (on) {
            entries().numbers().merge(name, amount, Double::sum);
        }
    }

    @Override
    public void value(String name, double value) {
        if (on) {
            entries().numbers().put(name, value);
        }
    }

    @Override
    public void note(String name, String text) {
        if (on) {
            entries().notes().put(name, text);
        }
    }

    @Override
    public void points(String name, float[] pixels) {
        if (on) {
            entries().points().put(name, pixels);
        }
    }

    @Override
    public void lines(String name, float[] pixels) {
        if (on) {
            entries().lines().put(name, pixels);
        }
    }
}

package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Adds up the time in each slot's part, on any thread. While a part calls another or waits, its own time stands. */
final class PartClock {
    /** The part that a thread is in, and since when. */
    private static final class Turn {
        private @Nullable ExtensionPoint slot;
        private long since;
    }

    /** Work that may throw anything, as a part's method does. */
    @FunctionalInterface
    interface Work<T, E extends Throwable> {
        T run() throws E;
    }

    private final Map<ExtensionPoint, LongAdder> nanoseconds = new EnumMap<>(ExtensionPoint.class);
    private final Tracer tracer;

    @SuppressWarnings("ThreadLocalUsage") // Runs may share threads.
    private final ThreadLocal<Turn> turns = ThreadLocal.withInitial(Turn::new);

    PartClock(Tracer tracer) {
        this.tracer = tracer;
        ExtensionPoint.slots().forEach(slot -> nanoseconds.put(slot, new LongAdder()));
    }

    /** Null outside the parts. */
    @Nullable
    ExtensionPoint current() {
        return turns.get().slot;
    }

    /** With no slot, the time is nobody's. */
    <T, E extends Throwable> T time(@Nullable ExtensionPoint slot, Work<T, E> work) throws E {
        Turn turn = turns.get();
        ExtensionPoint caller = turn.slot;
        pass(turn, slot);
        try {
            return work.run();
        } finally {
            pass(turn, caller);
        }
    }

    private void pass(Turn turn, @Nullable ExtensionPoint next) {
        long now = System.nanoTime();
        ExtensionPoint slot = turn.slot;
        if (slot != null) {
            requireNonNull(nanoseconds.get(slot)).add(now - turn.since);
            tracer.spent(slot, now - turn.since);
        }
        turn.slot = next;
        turn.since = now;
    }

    Map<String, Double> seconds() {
        Map<String, Double> seconds = new LinkedHashMap<>();
        nanoseconds.forEach((slot, total) -> seconds.put(slot.key(), total.sum() / 1e9));
        return Collections.unmodifiableMap(seconds);
    }
}

package dev.loupe.runtime.internal.plugin;

import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;

/** The parts that are still to be closed. Safe on any thread. */
public final class OpenParts {
    private final Deque<AutoCloseable> open = new ConcurrentLinkedDeque<>();

    /** Does nothing for a part that is not {@link AutoCloseable}. */
    public void add(Object part) {
        if (part instanceof AutoCloseable closeable) {
            open.push(closeable);
        }
    }

    /** Closes every part, the last made first, and returns what they threw. */
    public List<Exception> closeAll() {
        List<Exception> failures = new ArrayList<>();
        for (AutoCloseable part = open.poll(); part != null; part = open.poll()) {
            try {
                part.close();
            } catch (Exception e) {
                failures.add(e);
            }
        }
        return failures;
    }
}

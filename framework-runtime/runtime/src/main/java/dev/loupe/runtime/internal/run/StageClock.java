package dev.loupe.runtime.internal.run;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/** Adds up the time of each stage, from any thread. */
public final class StageClock {
    private static final List<String> ORDER =
            List.of("read", "prepare", "track", "map", "scale", "loopDetect", "loopClose");

    private final Map<String, LongAdder> nanoseconds = new ConcurrentHashMap<>();

    <T> T time(String stage, Supplier<T> work) {
        long start = System.nanoTime();
        try {
            return work.get();
        } finally {
            nanoseconds.computeIfAbsent(stage, name -> new LongAdder()).add(System.nanoTime() - start);
        }
    }

    void run(String stage, Runnable work) {
        time(stage, () -> {
            work.run();
            return stage;
        });
    }

    /** The frame loop's stages in their order, then the parts' own by name. */
    Map<String, Double> seconds() {
        Map<String, Double> seconds = new LinkedHashMap<>();
        ORDER.forEach(stage -> seconds.put(stage, 0.0));
        new TreeMap<>(nanoseconds).forEach((stage, total) -> seconds.put(stage, total.sum() / 1e9));
        return Collections.unmodifiableMap(seconds);
    }
}

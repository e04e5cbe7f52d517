package dev.loupe.runtime.internal.run;

import dev.loupe.api.output.OutputFolder;
import dev.loupe.runtime.internal.job.Workers;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.MapWriter;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Saves the map now and then, beside the frame loop. It only reads the map, so its timing changes no result. */
public final class Checkpoints implements AutoCloseable {
    /** The shortest wait after a checkpoint, in multiples of its duration, unless the interval is zero. */
    private static final int MIN_WAIT_FACTOR = 20;

    /** Where to save, and the least time between two checkpoints. */
    public record Plan(OutputFolder folder, Duration interval) {}

    private final Optional<Plan> plan;
    private final Consumer<String> warnings;
    private final Workers writer = new Workers("checkpoint", 1);
    private volatile long due;
    private volatile boolean busy;
    private volatile boolean closing;
    private int savedKeyframes;

    Checkpoints(Optional<Plan> plan, int savedKeyframes, Consumer<String> warnings) {
        this.plan = plan;
        this.savedKeyframes = savedKeyframes;
        this.warnings = warnings;
        due = System.nanoTime()
                + plan.map(given -> given.interval().toNanos() / 2).orElse(0L);
    }

    void offer(int keyframes, Supplier<MapData> snapshot) {
        long start = System.nanoTime();
        if (plan.isEmpty() || busy || start - due < 0 || keyframes <= Math.max(1, savedKeyframes)) {
            return;
        }
        MapData data = snapshot.get();
        busy = true;
        savedKeyframes = keyframes;
        writer.start(() -> save(plan.get(), data, start));
    }

    private boolean save(Plan given, MapData data, long start) {
        try {
            MapWriter.checkpoint(data, given.folder());
        } catch (IOException | RuntimeException | Error e) {
            if (!closing) {
                warnings.accept("cannot write a checkpoint to " + given.folder().path() + ": " + e.getMessage());
            }
        }
        long now = System.nanoTime();
        long interval = given.interval().toNanos();
        due = now + (interval == 0 ? 0 : Math.max(interval, MIN_WAIT_FACTOR * (now - start)));
        busy = false;
        return true;
    }

    @Override
    public void close() {
        closing = true;
        writer.close();
    }
}

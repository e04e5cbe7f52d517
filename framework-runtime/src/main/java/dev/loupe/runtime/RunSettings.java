package dev.loupe.runtime;

import dev.loupe.api.input.InputException;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** What a run needs to know besides its pipeline, frames and camera. Immutable. */
public final class RunSettings {
    private static final int MAX_THREADS = 256;

    private int threads = Math.min(8, Runtime.getRuntime().availableProcessors());
    private OptionalDouble cameraHeight = OptionalDouble.empty();
    private boolean realtime;

    private RunSettings() {}

    /** A thread for each core, up to eight; every frame; and no camera height. */
    public static RunSettings defaults() {
        return new RunSettings();
    }

    private RunSettings with(Consumer<RunSettings> change) {
        RunSettings copy = new RunSettings();
        copy.threads = threads;
        copy.cameraHeight = cameraHeight;
        copy.realtime = realtime;
        change.accept(copy);
        return copy;
    }

    /** How many cores to keep busy; with 1 all work is on the calling thread. The result is the same at any count. */
    public RunSettings withThreads(int count) {
        if (count < 1 || count > MAX_THREADS) {
            throw new InputException("the number of threads must be from 1 to " + MAX_THREADS + ", not " + count);
        }
        return with(copy -> copy.threads = count);
    }

    /** The camera's height above the road, from which a scale corrector makes the output metric. */
    public RunSettings withCameraHeight(double metres) {
        if (!(metres > 0 && Double.isFinite(metres))) {
            throw new InputException("the camera height must be a positive number of metres, not " + metres);
        }
        return with(copy -> copy.cameraHeight = OptionalDouble.of(metres));
    }

    /** Whether to drop a source's frames instead of lagging behind them, so that the result depends on timing. */
    public RunSettings withRealtime(boolean dropFrames) {
        return with(copy -> copy.realtime = dropFrames);
    }

    public boolean isRealtime() {
        return realtime;
    }

    public int threads() {
        return threads;
    }

    public OptionalDouble cameraHeight() {
        return cameraHeight;
    }
}

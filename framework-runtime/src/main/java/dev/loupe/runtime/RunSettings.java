package dev.loupe.runtime;

import dev.loupe.api.input.InputException;
import java.util.OptionalDouble;

/** What a run needs to know besides its pipeline, frames and camera. Immutable. */
public final class RunSettings {
    private static final int MAX_THREADS = 256;

    private final int threads;
    private final OptionalDouble cameraHeight;

    private RunSettings(int threads, OptionalDouble cameraHeight) {
        this.threads = threads;
        this.cameraHeight = cameraHeight;
    }

    /** A thread for each core, up to eight, and no camera height. */
    public static RunSettings defaults() {
        return new RunSettings(Math.min(8, Runtime.getRuntime().availableProcessors()), OptionalDouble.empty());
    }

    /** How many cores to keep busy; with 1 all work is on the calling thread. The result is the same at any count. */
    public RunSettings withThreads(int count) {
        if (count < 1 || count > MAX_THREADS) {
            throw new InputException("the number of threads must be from 1 to " + MAX_THREADS + ", not " + count);
        }
        return new RunSettings(count, cameraHeight);
    }

    /** The camera's height above the road, from which a scale corrector makes the output metric. */
    public RunSettings withCameraHeight(double metres) {
        if (!(metres > 0 && Double.isFinite(metres))) {
            throw new InputException("the camera height must be a positive number of metres, not " + metres);
        }
        return new RunSettings(threads, OptionalDouble.of(metres));
    }

    public int threads() {
        return threads;
    }

    public OptionalDouble cameraHeight() {
        return cameraHeight;
    }
}

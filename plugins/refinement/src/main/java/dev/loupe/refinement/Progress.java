package dev.loupe.refinement;

import dev.loupe.api.slam.Refiner;
import java.util.function.IntConsumer;

/** Reports the refinement's steps. Once the user has stopped it, no further step does anything. */
final class Progress {
    private final Refiner.Recording recording;
    private boolean stopped;

    Progress(Refiner.Recording recording) {
        this.recording = recording;
    }

    boolean isStopped() {
        return stopped;
    }

    boolean proceed(String step, double share) {
        stopped = stopped || !recording.proceed(step, share);
        return !stopped;
    }

    void forEach(String step, int count, IntConsumer work) {
        for (int i = 0; i < count && proceed(step, (double) i / count); i++) {
            work.accept(i);
        }
    }
}

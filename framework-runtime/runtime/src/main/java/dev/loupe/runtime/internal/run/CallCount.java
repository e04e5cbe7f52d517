package dev.loupe.runtime.internal.run;

import java.util.concurrent.atomic.LongAdder;

/** Counts calls from any thread. A store gets tens of millions, so those of the run's own thread are not atomic. */
final class CallCount {
    private final Thread owner = Thread.currentThread();
    private final LongAdder ofOthers = new LongAdder();
    private long ofOwner;

    void increment() {
        if (Thread.currentThread().equals(owner)) {
            ofOwner++;
        } else {
            ofOthers.increment();
        }
    }

    long sum() {
        return ofOwner + ofOthers.sum();
    }
}

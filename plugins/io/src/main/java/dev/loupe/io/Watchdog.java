package dev.loupe.io;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOInterruptCB;
import org.bytedeco.javacpp.Pointer;

/** Ends FFmpeg's waiting for a stream at a deadline, on an interrupt, or when the stream is closed. */
final class Watchdog implements AutoCloseable {
    private static final Map<Long, Watchdog> WATCHING = new ConcurrentHashMap<>();

    /** JavaCPP has room for only a few callbacks, so all streams share one. */
    private static final AVIOInterruptCB.Callback_Pointer CALLBACK = new AVIOInterruptCB.Callback_Pointer() {
        @Override
        public int call(Pointer container) {
            Watchdog dog = WATCHING.get(container.address());
            return dog == null || dog.hasExpired() || Thread.currentThread().isInterrupted() ? 1 : 0;
        }
    }.retainReference();

    private long key;
    private volatile long deadline;

    /** Until this is called, it never expires. */
    void watch(AVFormatContext container) {
        close();
        key = container.address();
        WATCHING.put(key, this);
        container.interrupt_callback().callback(CALLBACK).opaque(container);
    }

    void allow(int seconds) {
        deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
    }

    boolean hasExpired() {
        return key != 0 && System.nanoTime() - deadline > 0;
    }

    @Override
    public void close() {
        WATCHING.remove(key, this);
    }
}

package dev.loupe.cli;

import com.google.common.util.concurrent.Uninterruptibles;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Holds back the JVM's exit after Ctrl-C or SIGTERM until the results so far are written. */
final class Interrupts implements AutoCloseable {
    private static final int GRACE_SECONDS = 120;
    private static final AtomicBoolean SIGNALLED = new AtomicBoolean();

    private final CountDownLatch written = new CountDownLatch(1);
    private final Thread hook = new Thread(this::awaitResults, "loupe-interrupt");

    Interrupts() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    static boolean signalled() {
        return SIGNALLED.get();
    }

    private void awaitResults() {
        SIGNALLED.set(true);
        if (!Uninterruptibles.awaitUninterruptibly(written, GRACE_SECONDS, TimeUnit.SECONDS)) {
            System.err.println(
                    "loupe: the run did not stop within " + GRACE_SECONDS + " s, so its results are not written");
        }
    }

    @Override
    public void close() {
        written.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            SIGNALLED.set(true);
        }
    }
}

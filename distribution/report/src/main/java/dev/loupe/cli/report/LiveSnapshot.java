package dev.loupe.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * One thing that the browser asks for. The frame loop takes it only when asked, and only so often that taking and
 * encoding it use a small share of the time; it never waits for the browser.
 */
final class LiveSnapshot {
    /** The pause after a snapshot, as a multiple of the time that it took. */
    private static final int PAUSE_RATIO = 50;

    private static final int MAX_WAIT_SECONDS = 2;

    private final BlockingQueue<Callable<JsonNode>> latest = new ArrayBlockingQueue<>(1);
    private volatile boolean asked;
    private final AtomicLong due = new AtomicLong(System.nanoTime());

    /** Called by the frame loop. {@code take} copies what is needed, and returns the way to encode it. */
    void offer(Supplier<Callable<JsonNode>> take) {
        long start = System.nanoTime();
        if (asked && start - due.get() >= 0) {
            asked = false;
            Callable<JsonNode> taken = take.get();
            due.set(start + PAUSE_RATIO * (System.nanoTime() - start));
            post(taken);
        }
    }

    void post(Callable<JsonNode> encoder) {
        latest.clear();
        latest.add(encoder);
    }

    /** Called by the server. Empty if nothing new comes soon. */
    Optional<byte[]> fetch() throws Exception {
        asked = true;
        Callable<JsonNode> encoder = latest.poll(MAX_WAIT_SECONDS, TimeUnit.SECONDS);
        if (encoder == null) {
            return Optional.empty();
        }
        asked = false;
        java.lang.management.ThreadMXBean clock = java.lang.management.ManagementFactory.getThreadMXBean();
        long start = clock.getCurrentThreadCpuTime();
        byte[] bytes = new ObjectMapper().writeValueAsBytes(encoder.call());
        due.addAndGet(PAUSE_RATIO * (clock.getCurrentThreadCpuTime() - start));
        return Optional.of(bytes);
    }
}

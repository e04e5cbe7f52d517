package dev.loupe.io.input;

import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;

/**
 * Keeps dropped frames from piling up. Their pixels are freed only by the garbage collector, which does not run while
 * little else is allocated, as when frames are searched for a chessboard.
 */
public final class DirectMemory {
    private static final long CHECKED_PIXELS = 32L << 20;
    private static final long TOLERATED_BYTES = 256L << 20;

    private long pixels;
    private long leastUsed = Long.MAX_VALUE;

    public DirectMemory() {}

    /** To be told of each frame. */
    public void note(int width, int height) {
        pixels += (long) width * height;
        if (pixels < CHECKED_PIXELS) {
            return;
        }
        pixels = 0;
        long used = ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .filter(pool -> pool.getName().equals("direct"))
                .mapToLong(BufferPoolMXBean::getMemoryUsed)
                .sum();
        leastUsed = Math.min(leastUsed, used);
        // A collection costs in proportion to the heap, so a large one tolerates more.
        if (used - leastUsed > Math.max(TOLERATED_BYTES, Runtime.getRuntime().totalMemory() / 2)) {
            System.gc();
            leastUsed = used;
        }
    }
}

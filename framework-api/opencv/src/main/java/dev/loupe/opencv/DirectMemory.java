package dev.loupe.opencv;

import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;

/**
 * Keeps dropped frames from piling up. Their pixels are freed only by the garbage collector, which does not run while
 * little else is allocated, as when frames are searched for a chessboard.
 */
final class DirectMemory {
    private static final long PIXELS_BETWEEN_CHECKS = 8L << 20;

    /** The garbage that is tolerated: in proportion to a frame, within bounds. */
    private static final long GARBAGE_BYTES_PER_PIXEL = 96;

    private static final long MIN_GARBAGE_BYTES = 48L << 20;
    private static final long MAX_GARBAGE_BYTES = 256L << 20;

    private long pixels;
    private long leastUsed = Long.MAX_VALUE;

    /** To be told of each frame. */
    void note(int width, int height) {
        pixels += (long) width * height;
        if (pixels < PIXELS_BETWEEN_CHECKS) {
            return;
        }
        pixels = 0;
        long used = ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .filter(pool -> pool.getName().equals("direct"))
                .mapToLong(BufferPoolMXBean::getMemoryUsed)
                .sum();
        leastUsed = Math.min(leastUsed, used);
        // A collection costs in proportion to the heap, so a large one tolerates more.
        long tolerated =
                Math.max(MIN_GARBAGE_BYTES, Math.min(MAX_GARBAGE_BYTES, GARBAGE_BYTES_PER_PIXEL * width * height));
        if (used - leastUsed > Math.max(tolerated, Runtime.getRuntime().totalMemory() / 4)) {
            System.gc();
            leastUsed = used;
        }
    }
}

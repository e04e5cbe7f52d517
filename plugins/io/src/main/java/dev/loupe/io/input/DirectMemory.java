package dev.loupe.io.input;

import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;

/**
 * Keeps dropped frames from piling up. Their pixels are freed only by the garbage collector, which does not run while
 * little else is allocated, as when frames are searched for a chessboard.
 */
public final class DirectMemory {
    private static final long CHECKED_PIXELS = 8L << 20;

    /** So many bytes are tolerated for each pixel of a frame, within these bounds. */
    private static final long BYTES_A_PIXEL = 96;

    private static final long LEAST_BYTES = 48L << 20;
    private static final long MOST_BYTES = 256L << 20;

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
        long tolerated = Math.max(LEAST_BYTES, Math.min(MOST_BYTES, BYTES_A_PIXEL * width * height));
        if (used - leastUsed > Math.max(tolerated, Runtime.getRuntime().totalMemory() / 4)) {
            System.gc();
            leastUsed = used;
        }
    }
}

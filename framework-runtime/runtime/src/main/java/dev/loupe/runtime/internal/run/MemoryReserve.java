package dev.loupe.runtime.internal.run;

import java.lang.ref.SoftReference;

/**
 * Memory set aside for writing the results. The collector takes it back before any thread runs out, so the shortage
 * shows between two frames, when the map is whole.
 */
final class MemoryReserve {
    private static final int BYTES =
            (int) Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 8);

    private SoftReference<byte[]> reserve = new SoftReference<>(new byte[BYTES]);

    /** Throws OutOfMemoryError if the reserve is gone and there is no room for another. */
    void check() {
        if (reserve.get() == null) {
            reserve = new SoftReference<>(new byte[BYTES]);
        }
    }

    void release() {
        reserve.clear();
    }
}

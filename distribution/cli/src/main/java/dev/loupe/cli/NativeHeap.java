package dev.loupe.cli;

import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.ObjectName;

/** Returns the memory of dropped frames to the system. The C library would keep it through the final refinement. */
final class NativeHeap {
    /**  A short run is spared the cost of setting this up. */
    private static final long FIRST_WAIT_MILLIS = 15_000;

    private static final long WAIT_MILLIS = 500;

    private NativeHeap() {}

    static void keepTrimming() {
        Thread trimmer = new Thread(NativeHeap::trimUntilExit, "loupe-trim");
        trimmer.setDaemon(true);
        trimmer.start();
    }

    /** The JVM's option for this would stop an older one from starting. */
    private static void trimUntilExit() {
        try {
            for (Thread.sleep(FIRST_WAIT_MILLIS); true; Thread.sleep(WAIT_MILLIS)) {
                ManagementFactory.getPlatformMBeanServer()
                        .invoke(
                                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                                "systemTrimNativeHeap",
                                new Object[0],
                                new String[0]);
            }
        } catch (JMException | InterruptedException | RuntimeException | OutOfMemoryError unavailable) {
            // This JVM cannot, and the run only keeps more memory.
        }
    }
}

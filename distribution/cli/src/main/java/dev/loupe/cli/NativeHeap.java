package dev.loupe.cli;

import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.ObjectName;

/** Returns the memory of dropped frames to the system. The C library would keep it through the final refinement. */
final class NativeHeap {
    /** A short run is spared the cost of setting this up. */
    private static final long FIRST_WAIT_MILLIS = 15_000;

    private static final long WAIT_MILLIS = 500;

    private NativeHeap() {}

    /** The JVM's option for this would stop an older one from starting. */
    static void trimUntilExit() {
        try {
            for (Thread.sleep(FIRST_WAIT_MILLIS); true; Thread.sleep(WAIT_MILLIS)) {
                ObjectName jvm = new ObjectName("com.sun.management:type=DiagnosticCommand");
                ManagementFactory.getPlatformMBeanServer().invoke(jvm, "systemTrimNativeHeap", null, null);
            }
        } catch (JMException | InterruptedException | RuntimeException | OutOfMemoryError unavailable) {
            // This JVM cannot, and the run only keeps more memory.
        }
    }
}

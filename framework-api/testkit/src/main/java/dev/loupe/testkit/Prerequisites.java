package dev.loupe.testkit;

import org.junit.jupiter.api.Assumptions;

/** For tests that need what a machine may lack. */
public final class Prerequisites {
    private Prerequisites() {}

    /** Skips the test visibly; or fails it, where the environment variable {@code insisting} is true. */
    public static void lacking(String message, String insisting) {
        if (Boolean.parseBoolean(System.getenv(insisting))) {
            throw new AssertionError(message + "; with " + insisting + "=true this test must run");
        }
        System.err.println("SKIPPED: " + message);
        Assumptions.abort(message);
    }
}

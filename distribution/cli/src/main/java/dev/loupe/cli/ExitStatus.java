package dev.loupe.cli;

/** What the process returns. After a signal, the JVM itself returns 130 or 143. */
final class ExitStatus {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;
    static final int NO_TRAJECTORY = 3;
    static final int NOT_GOOD = 4;

    private ExitStatus() {}
}

package dev.loupe.cli.batch;

import java.util.function.Consumer;

/** Tells of each task that ends, and how long the rest should take. */
final class TaskProgress {
    private final long start = System.nanoTime();
    private final int total;
    private final Consumer<String> lines;
    private int ended;
    private int run;

    TaskProgress(int total, Consumer<String> lines) {
        this.total = total;
        this.lines = lines;
    }

    void ended(String label, String how) {
        ended++;
        run += how.equals(Outcome.ALREADY_DONE) ? 0 : 1;
        long left = run == 0 ? 0 : Math.round((System.nanoTime() - start) / 1e9 / run * (total - ended));
        lines.accept("task " + ended + "/" + total + ": " + label + ": " + how
                + (left <= 0 ? "" : "; about " + (left < 120 ? left + " s" : left / 60 + " min") + " left"));
    }
}

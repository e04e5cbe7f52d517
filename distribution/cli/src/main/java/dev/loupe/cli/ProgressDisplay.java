package dev.loupe.cli;

import dev.loupe.api.output.CameraReport;
import dev.loupe.api.verdict.Reason;
import dev.loupe.cli.report.LiveView;
import dev.loupe.cli.report.TraceFile;
import dev.loupe.runtime.RunListener;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A bar that redraws itself on a terminal, and plain lines elsewhere. */
final class ProgressDisplay implements RunListener {
    private static final int BAR_CHARACTERS = 20;
    private static final String ERASE_LINE = "\r\033[K";

    private final PrintWriter err;
    private final boolean terminal;
    private final OptionalInt total;
    private final List<Reason> unsaid = new ArrayList<>();
    private @Nullable LiveView live;
    private Optional<TraceFile> trace = Optional.empty();
    private long started = System.nanoTime();
    private long lastShown = started;
    private int frames;
    /** Worded only when it is shown, which most frames are not. */
    private Supplier<String> state = () -> "";

    private String step = "";
    private OptionalDouble share = OptionalDouble.empty();

    ProgressDisplay(PrintWriter err, boolean terminal, OptionalInt total) {
        this.err = err;
        this.terminal = terminal;
        this.total = total;
    }

    ProgressDisplay(PrintWriter err, OptionalInt total, @Nullable LiveView live, Optional<TraceFile> trace) {
        this(err, isTerminal(err), total);
        this.trace = trace;
        this.live = live;
    }

    /** The launcher finds out, since Java cannot tell for standard error. */
    private static boolean isTerminal(PrintWriter err) {
        return err.equals(Main.STANDARD_ERROR)
                && Boolean.getBoolean("loupe.terminal")
                && !"dumb".equals(System.getenv("TERM"));
    }

    @Override
    public void frameDone(Progress progress) {
        advance(progress.pose().isPresent(), progress.map().keyframeCount());
        trace.ifPresent(file -> file.add(progress));
        if (live != null) {
            live.accept(progress);
        }
    }

    synchronized void advance(boolean posed, int keyframes) {
        unsaid.forEach(reason -> warning(reason.message()));
        unsaid.clear();
        frames++;
        int done = frames;
        double rate = frames * 1e9 / (System.nanoTime() - started);
        state = () -> String.format(
                Locale.ROOT,
                "frame %d%s  %s  %d keyframes  %.0f fps",
                done,
                total.isPresent() ? "/" + total.getAsInt() : "",
                posed ? "tracked" : "no pose",
                keyframes,
                rate);
        share = total.isPresent() ? OptionalDouble.of((double) frames / total.getAsInt()) : OptionalDouble.empty();
        if (isDue()) {
            show();
        }
    }

    @Override
    public synchronized void refining(String doing, double done) {
        if (step.isEmpty()) {
            finish();
        }
        boolean fresh = !doing.equals(step);
        step = doing;
        state = () -> String.format(Locale.ROOT, "refining: %s  %.0f %%", doing, 100 * done);
        share = OptionalDouble.of(done);
        if (fresh || isDue()) {
            show();
        }
    }

    private boolean isDue() {
        return System.nanoTime() - lastShown > (terminal ? 1e8 : 2e9);
    }

    private void show() {
        lastShown = System.nanoTime();
        if (!terminal) {
            err.println(state.get());
            return;
        }
        int filled = (int) Math.min(BAR_CHARACTERS, BAR_CHARACTERS * share.orElse(0));
        err.print(ERASE_LINE
                + (share.isPresent() ? "[" + "#".repeat(filled) + "-".repeat(BAR_CHARACTERS - filled) + "] " : "")
                + state.get());
        err.flush();
    }

    @Override
    public void loopClosed(int frame, int matchedFrame) {
        say("loop closed: frame " + frame + " revisits frame " + matchedFrame);
    }

    @Override
    public synchronized void trackingAgain(CameraReport camera) {
        say(String.format(Locale.ROOT, "tracking again, with a field of view of %.1f degrees", camera.fieldOfView())
                + (camera.estimate().stretches().isEmpty() ? "" : " and a lens for each stretch"));
        trace.ifPresent(TraceFile::clear);
        frames = 0;
        started = System.nanoTime();
    }

    @Override
    public void warning(String message) {
        say("warning: " + message);
    }

    /** Said with the next frame. After the last one it is left to the verdict, which is about to follow. */
    @Override
    public synchronized void doubt(Reason reason) {
        unsaid.add(reason);
    }

    private synchronized void say(String line) {
        err.println((terminal ? ERASE_LINE : "") + line);
    }

    @Override
    public boolean shouldStop() {
        return Interrupts.signalled();
    }

    /** Leaves the last frame's state on a line of its own, and clears that of the refinement. */
    synchronized void finish() {
        if (!step.isEmpty()) {
            err.print(terminal ? ERASE_LINE : "");
        } else if (frames > 0) {
            show();
            err.print(terminal ? System.lineSeparator() : "");
        }
        err.flush();
    }
}

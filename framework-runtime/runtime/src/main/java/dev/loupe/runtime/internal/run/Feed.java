package dev.loupe.runtime.internal.run;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.UnreadableFrameException;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.Tracker;
import java.util.Optional;
import java.util.function.Function;

/** Hands the input's frames to the frame loop, in order. */
interface Feed extends AutoCloseable {
    /** So often a feed that waits for its input asks whether the run is to stop. */
    int PATIENCE_MILLIS = 100;

    /** What the input had next. */
    sealed interface Item {}

    /** A frame, whose preparation may still be running. */
    record Decoded(Frame frame, RunContext.Job<Tracker.Step> step) implements Item {}

    /** A damaged frame. */
    record Damaged(UnreadableFrameException cause) implements Item {}

    /** A frame that a later one overtook. */
    record Dropped(int index, double time) implements Item {}

    /** The run was told to stop before the next frame came. */
    record Stopped() implements Item {}

    /** The end, with its cause if it came early. */
    record End(Optional<Throwable> cause) implements Item {}

    Item next();

    /** From when the last item's time counts, if the frame loop began to wait for it at {@code asked}. */
    default long countedFrom(long asked) {
        return asked;
    }

    @Override
    void close();

    /** Reads one item, and throws nothing. */
    static Item read(FrameSource source, StageClock clock, Function<Frame, RunContext.Job<Tracker.Step>> prepare) {
        try {
            return clock.time("read", source::next)
                    .<Item>map(frame -> new Decoded(frame, prepare.apply(frame)))
                    .orElseGet(() -> new End(Optional.empty()));
        } catch (UnreadableFrameException e) {
            return new Damaged(e);
        } catch (RuntimeException | Error e) {
            return new End(Optional.of(e));
        }
    }
}

package dev.loupe.runtime.internal.run;

import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopCloser;
import dev.loupe.api.slam.LoopDetector;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Detects loops beside the next frames, and closes them at a fixed lag. */
final class LoopStage {
    private static final int LAG_FRAMES = 2;

    private final LoopDetector detector;
    private final LoopCloser closer;
    private final RunContext context;
    private final StageClock clock;
    private final Consumer<Loop> onLoop;
    private @Nullable Pending pending;
    private int framesWaited;

    private record Pending(Keyframe keyframe, RunContext.Job<List<LoopCandidate>> candidates) {}

    LoopStage(LoopDetector detector, LoopCloser closer, RunContext context, StageClock clock, Consumer<Loop> onLoop) {
        this.detector = detector;
        this.closer = closer;
        this.context = context;
        this.clock = clock;
        this.onLoop = onLoop;
    }

    void update(Frame frame, List<Keyframe> added) {
        if (++framesWaited >= LAG_FRAMES) {
            settle();
        }
        for (Keyframe keyframe : added) {
            // The detector keeps state, so one keyframe is in flight at most.
            settle();
            IntPredicate eligible = clock.time("loopClose", () -> closer.eligible(keyframe));
            Optional<Frame> picture = Optional.of(frame).filter(current -> current.index() == keyframe.frame());
            pending = new Pending(
                    keyframe, context.start("loopDetect", () -> detector.detect(keyframe, picture, eligible)));
            framesWaited = 0;
        }
    }

    void await() {
        if (pending != null) {
            pending.candidates().join();
        }
    }

    void finish() {
        settle();
        clock.run("loopClose", closer::finish);
    }

    private void settle() {
        Pending due = pending;
        pending = null;
        if (due != null) {
            List<LoopCandidate> candidates = due.candidates().join();
            clock.time("loopClose", () -> closer.close(due.keyframe(), candidates))
                    .ifPresent(onLoop);
        }
    }
}

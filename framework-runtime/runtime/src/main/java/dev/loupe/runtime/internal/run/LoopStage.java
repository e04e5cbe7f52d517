package dev.loupe.runtime.internal.run;

import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopCandidate;
import dev.loupe.api.slam.LoopCloser;
import dev.loupe.api.slam.LoopDetector;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Detects loops beside the next frames, and closes them at a fixed lag. In real time the frame loop does not wait for
 * the detector, which may be retraining: the keyframes queue for it.
 */
final class LoopStage {
    private static final int LAG_FRAMES = 2;

    /** In real time, a longer queue is waited for after all, since it holds frames. */
    private static final int MAX_QUEUED_KEYFRAMES = 16;

    private final LoopDetector detector;
    private final LoopCloser closer;
    private final RunContext context;
    private final StageClock clock;
    private final Consumer<Loop> onLoop;
    private final boolean queueing;
    private final Deque<Queued> queue = new ArrayDeque<>();
    private @Nullable Pending pending;
    private volatile boolean detecting;
    private int framesWaited;

    private record Queued(Keyframe keyframe, Optional<Frame> picture) {}

    private record Pending(Keyframe keyframe, RunContext.Job<List<LoopCandidate>> candidates) {}

    LoopStage(LoopDetector detector, LoopCloser closer, RunState state, Consumer<Loop> onLoop) {
        this.detector = detector;
        this.closer = closer;
        this.onLoop = onLoop;
        context = state.context();
        clock = state.setup().clock();
        queueing = context.isRealtime() && state.setup().settings().threads() > 1;
        state.beforeUsingDetector(this::await);
    }

    void update(Frame frame, List<Keyframe> added) {
        added.forEach(keyframe -> queue.add(
                new Queued(keyframe, Optional.of(frame).filter(current -> current.index() == keyframe.frame()))));
        if (queueing ? !detecting : ++framesWaited >= LAG_FRAMES) {
            settle();
        }
        while (queue.size() > (queueing && pending != null ? MAX_QUEUED_KEYFRAMES : 0)) {
            detectNext();
        }
    }

    private void detectNext() {
        // The detector keeps state, so one keyframe is in flight at most.
        settle();
        Queued next = queue.remove();
        IntPredicate eligible = clock.time("loopClose", () -> closer.eligible(next.keyframe()));
        detecting = true;
        pending = new Pending(next.keyframe(), context.start("loopDetect", () -> {
            try {
                return detector.detect(next.keyframe(), next.picture(), eligible);
            } finally {
                detecting = false;
            }
        }));
        framesWaited = 0;
    }

    /** Whether {@link #await} would hold up a frame in real time. */
    boolean isBusy() {
        return queueing && detecting;
    }

    /** Waits until the detector has seen the keyframe that it was given, and leaves its answer for its time. */
    private void await() {
        if (pending != null) {
            pending.candidates().join();
        }
    }

    void finish() {
        while (!queue.isEmpty()) {
            detectNext();
        }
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

package dev.loupe.runtime.internal.run;

import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopCloser;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.Mapper;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.slam.ScaleEstimate;
import dev.loupe.api.slam.Tracker;
import dev.loupe.runtime.internal.part.Blame;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Passes each frame through the pipeline's stages, on one thread. */
final class FrameLoop {
    private final RunState state;
    private final RunSetup setup;
    private final StageClock clock;
    private final FrameLog frameLog;
    private final MapStore map;
    private final Optional<Mapper> mapper;
    private final Optional<ScaleCorrector> scaleCorrector;
    private final Optional<LoopStage> loops;
    private int keyframesSeen;
    private ScaleEstimate.@Nullable Gradual resizing;

    FrameLoop(RunState state) {
        this.state = state;
        setup = state.setup();
        clock = setup.clock();
        frameLog = state.frameLog();
        map = state.part(MapStore.class).orElseThrow();
        mapper = state.part(Mapper.class);
        scaleCorrector = state.part(ScaleCorrector.class);
        keyframesSeen = map.keyframeCount();
        RunContext context = state.context();
        Optional<LoopDetector> detector = state.part(LoopDetector.class);
        Optional<LoopCloser> closer = state.part(LoopCloser.class);
        loops = detector.isPresent() && closer.isPresent()
                ? Optional.of(new LoopStage(detector.get(), closer.get(), state, this::closed))
                : Optional.empty();
        boolean localising = setup.partIn(ExtensionPoint.TRACKER).dependencies().stream()
                .anyMatch(need -> need.slot() == ExtensionPoint.LOOP_DETECTOR && !need.optional());
        if (detector.isPresent() != closer.isPresent() && !localising) {
            context.warn("no loop will be closed: the pipeline's "
                    + (closer.isPresent() ? "loopDetector" : "loopCloser") + " is 'none'");
        }
        if (context.cameraHeight().isPresent() && scaleCorrector.isEmpty() && !localising) {
            context.warn("the camera height is not used, since the pipeline's scaleCorrector is 'none':"
                    + " the scale is arbitrary");
        }
    }

    /** A loop has moved the keyframes for which a resizing was due. */
    private void closed(Loop loop) {
        resizing = null;
        state.closed(loop);
    }

    void process(Frame frame, Tracker.Step step) {
        for (FramePose pose :
                clock.time("track", () -> state.context().partClock().time(ExtensionPoint.TRACKER, step::track))) {
            try {
                frameLog.place(pose);
            } catch (IllegalArgumentException e) {
                throw Blame.failure(setup.partIn(ExtensionPoint.TRACKER), "at frame " + frame.index(), e);
            }
        }
        List<Keyframe> added = IntStream.range(keyframesSeen, map.keyframeCount())
                .mapToObj(map::keyframe)
                .toList();
        keyframesSeen = map.keyframeCount();
        if (!added.isEmpty()) {
            resize();
        }
        state.callTrace().tracked(frameLog.poseOf(frame.index()), !added.isEmpty());
        mapper.ifPresent(part -> clock.run("map", () -> part.update(added)));
        scaleCorrector.ifPresent(part -> clock.run("scale", () -> correctScale(part, frame)));
        loops.ifPresent(stage -> stage.update(frame, added));
        state.breakFrames().offer(frame);
    }

    private void correctScale(ScaleCorrector corrector, Frame frame) {
        ScaleEstimate estimate = frameLog.poseOf(frame.index())
                .flatMap(pose -> corrector.estimate(frame, pose))
                .orElse(null);
        if (estimate instanceof ScaleEstimate.Step step) {
            step.applyTo(map);
        } else if (estimate instanceof ScaleEstimate.Gradual gradual) {
            resizing = gradual;
        }
    }

    /** The mapper settles first, or the store would refuse the window that it is adjusting. */
    private void resize() {
        ScaleEstimate.Gradual due = resizing;
        resizing = null;
        if (due != null) {
            mapper.ifPresent(part -> clock.run("map", part::settle));
            clock.run("scale", () -> due.applyTo(map));
        }
    }

    /** Joins the background work; {@code thoroughly} also allows the loop closer's last pass. */
    void finish(boolean thoroughly) {
        mapper.ifPresent(part -> clock.run("map", part::settle));
        resize();
        if (!thoroughly || loops.isEmpty()) {
            return;
        }
        boolean realtime = setup.settings().isRealtime();
        List<Loop> before = realtime ? FrameTable.loopsOf(map) : List.of();
        loops.get().finish();
        // A closer links a loop that it was still solving in the background, and has no call in which to report it.
        for (Loop loop : realtime ? FrameTable.loopsOf(map) : before) {
            if (!before.contains(loop) && !frameLog.loops().contains(loop)) {
                closed(loop);
            }
        }
    }

    boolean isDetectorBusy() {
        return loops.filter(LoopStage::isBusy).isPresent();
    }
}

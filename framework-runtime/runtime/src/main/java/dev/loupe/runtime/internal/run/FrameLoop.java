package dev.loupe.runtime.internal.run;

import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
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
    private final MapStore map;
    private final Optional<Mapper> mapper;
    private final Optional<ScaleCorrector> scaleCorrector;
    private final Optional<LoopStage> loops;
    private final StageClock clock;
    private final FrameLog frameLog;
    private final RunSetup setup;
    private final BreakFrames breakFrames;
    private final MapView view;
    private int keyframesSeen;
    private ScaleEstimate.@Nullable Gradual resizing;

    FrameLoop(Assembly parts, MapView view, RunSetup setup, RunContext context, StageClock clock) {
        this.map = parts.slot(MapStore.class).orElseThrow();
        this.mapper = parts.slot(Mapper.class);
        this.scaleCorrector = parts.slot(ScaleCorrector.class);
        this.clock = clock;
        this.setup = setup;
        this.view = view;
        this.frameLog = new FrameLog(view);
        this.breakFrames = new BreakFrames(frameLog);
        keyframesSeen = map.keyframeCount();

        Optional<LoopDetector> detector = parts.slot(LoopDetector.class);
        Optional<LoopCloser> closer = parts.slot(LoopCloser.class);
        this.loops = detector.flatMap(found -> closer.map(closing -> new LoopStage(
                found,
                closing,
                context,
                clock,
                this::closed,
                context.isRealtime() && setup.settings().threads() > 1)));
        boolean localising = setup.partIn(ExtensionPoint.TRACKER).dependencies().stream()
                .anyMatch(need -> need.slot() == ExtensionPoint.LOOP_DETECTOR && !need.optional());
        if (detector.isPresent() != closer.isPresent() && !localising) {
            context.warn("no loop will be closed: the pipeline's "
                    + (closer.isPresent() ? "loopDetector" : "loopCloser") + " is 'none'");
        }
        if (context.cameraHeight().isPresent() && scaleCorrector.isEmpty() && !localising) {
            context.warn(
                    "the camera height is not used, since the pipeline's scaleCorrector is 'none': the scale is arbitrary");
        }
    }

    void closed(Loop loop) {
        frameLog.add(loop);
        resizing = null;
        setup.listener()
                .loopClosed(
                        map.keyframe(loop.keyframe()).frame(),
                        map.keyframe(loop.matchedKeyframe()).frame());
    }

    BreakFrames breakFrames() {
        return breakFrames;
    }

    FrameLog frameLog() {
        return frameLog;
    }

    void process(Frame frame, Tracker.Step step) {
        for (FramePose pose : clock.time("track", step::track)) {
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
        mapper.ifPresent(part -> clock.run("map", () -> part.update(added)));
        scaleCorrector.ifPresent(part -> clock.run("scale", () -> correctScale(part, frame)));
        loops.ifPresent(stage -> stage.update(frame, added));
        breakFrames.offer(frame);
    }

    private void correctScale(ScaleCorrector corrector, Frame frame) {
        frameLog.poseOf(frame.index())
                .flatMap(pose -> corrector.estimate(frame, pose))
                .ifPresent(estimate -> {
                    if (estimate instanceof ScaleEstimate.Step step) {
                        step.applyTo(map);
                    } else {
                        resizing = (ScaleEstimate.Gradual) estimate;
                    }
                });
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

    /** Joins the background work; {@code thoroughly} also allows the loop closer's last pass, which may be long. */
    void finish(boolean thoroughly) {
        mapper.ifPresent(part -> clock.run("map", part::settle));
        resize();
        if (thoroughly) {
            List<Loop> before = Result.loopsOf(view);
            loops.ifPresent(LoopStage::finish);
            // One that was still being solved in the background.
            Result.loopsOf(view).stream()
                    .filter(loop -> setup.settings().isRealtime()
                            && !before.contains(loop)
                            && !frameLog.loops().contains(loop))
                    .forEach(this::closed);
        }
    }

    void concludeScale(ScaleCorrector.Recording recording) {
        scaleCorrector.ifPresent(part -> clock.run("scale", () -> part.conclude(recording)));
    }

    MapView map() {
        return view;
    }

    boolean isDetectorBusy() {
        return loops.filter(LoopStage::isBusy).isPresent();
    }

    /** Waits until the loop detector has seen the keyframe that it was given, and leaves its answer for its time. */
    void awaitDetector() {
        loops.ifPresent(LoopStage::await);
    }
}

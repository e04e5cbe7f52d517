package dev.loupe.runtime.internal.run;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.UnreadableFrameException;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Tracker;
import dev.loupe.api.verdict.Verdict;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.plugin.Catalog;
import java.util.Optional;
import java.util.function.Supplier;

/** One pass of a pipeline over some frames. It keeps what there is when something fails. */
public final class Run implements AutoCloseable {
    /** Further unreadable frames are only counted. */
    private static final int MAX_NAMED_UNREADABLE_FRAMES = 5;

    private final RunSetup setup;

    private final RunState state;
    private final FrameLog frameLog;
    private final Checkpoints checkpoints;
    private final Tracker tracker;
    private final FrameLoop loop;
    private final CameraStage camera;
    private final Finishing finishing;
    private Optional<CalibratedCamera> revised = Optional.empty();
    private String when = "before the first frame";
    private int unreadableFrames;
    private boolean inputEnded;

    public Run(RunSetup setup, Catalog catalog) {
        this.setup = setup;

        state = new RunState(setup, catalog);
        frameLog = state.frameLog();
        checkpoints = new Checkpoints(setup.checkpoints(), frameLog.firstKeyframe(), state.context()::warn);
        try {
            tracker = state.part(Tracker.class).orElseThrow();
            loop = new FrameLoop(state);
            camera = new CameraStage(state);
            finishing = new Finishing(state, camera);
            state.indexSavedMap();
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    /** Takes frames until the source ends, the listener stops it or a part fails; empty if there is another pass. */
    Optional<RunOutcome> play(FrameSource source) {
        source.warnings().forEach(state.context()::warn);
        attempt(() -> track(source));
        source.warnings().forEach(state.context()::warn);
        boolean failed = state.failure().isPresent();
        return revised.isPresent() && !failed ? Optional.empty() : Optional.of(finish(inputEnded && !failed));
    }

    private void track(FrameSource source) {
        MemoryForecast forecast =
                new MemoryForecast(source.frameCount(), Runtime.getRuntime().maxMemory(), frameLog.firstKeyframe());
        try (Feed frames = new Feed(source, this::prepare, setup)) {
            while (!inputEnded && revised.isEmpty() && !setup.listener().shouldStop()) {
                long start = System.nanoTime();
                Feed.Item item = frames.next();
                if (item instanceof Feed.Stopped) {
                    return;
                }
                // Waiting for the camera is no work.
                advance(item, setup.settings().isRealtime() ? System.nanoTime() : start);
                forecast.after(frameLog.size(), state.map()).ifPresent(state.context()::warn);
                revised = camera.revise(inputEnded);
            }
        }
    }

    CalibratedCamera revisedCamera() {
        return revised.orElseThrow();
    }

    /** Takes one frame, and throws what made this or an earlier one fail. */
    public Optional<Pose> push(Frame frame) {
        attempt(() -> advance(new Feed.Decoded(frame, () -> prepare(frame)), System.nanoTime()));
        if (state.failure().isPresent()) {
            throw state.failure().get();
        }
        return frameLog.worldPoseOf(frame.index());
    }

    /** {@code thoroughly} allows the loop closer's last pass and the final refinement, which may be long. */
    public RunOutcome finish(boolean thoroughly) {
        attempt(() -> loop.finish(thoroughly));
        // A run that has only localised leaves the map as it is.
        if (thoroughly && !setup.settings().isRealtime() && state.map().keyframeCount() > frameLog.firstKeyframe()) {
            finishing.refine();
        }
        RunOutcome outcome = finishing.conclude(this::frames, /* oneCamera= */ true);
        return outcome.result().trackedCount() > 0
                ? outcome
                : new RunOutcome(outcome.result(), outcome.failure(), Optional.of(whyNoTrajectory(outcome.result())));
    }

    private String whyNoTrajectory(RunResult result) {
        long seen = result.frames().stream()
                .filter(frame -> frame.status() == FrameStatus.LOST)
                .count();
        return seen < 2 && setup.start().isEmpty() ? "one frame cannot show motion" : tracker.whyNoMap();
    }

    private FrameTable frames() {
        return frameLog.table(state.breakFrames()::breaks);
    }

    private void attempt(Runnable work) {
        state.attempt(() -> when, work);
    }

    private Tracker.Step prepare(Frame frame) {
        return setup.clock().time("prepare", () -> tracker.prepare(frame));
    }

    /** The frame's time is counted from {@code start}. */
    private void advance(Feed.Item item, long start) {
        state.reserve().check();
        if (item instanceof Feed.Decoded decoded) {
            Frame frame = decoded.frame();
            when = "at frame " + frame.index();
            frameLog.begin(frame.index(), frame.time(), FrameStatus.LOST);
            loop.process(frame, decoded.step().join());
            frameDone(frame.index(), Optional.of(frame), start);
        } else if (item instanceof Feed.Damaged damaged) {
            UnreadableFrameException cause = damaged.cause();
            frameLog.begin(cause.index(), cause.time(), FrameStatus.UNREADABLE);

            String named = "frame " + cause.index() + " is unreadable: " + cause.getMessage();
            String rest = "more frames are unreadable; frames.csv lists them";
            state.context().warn(++unreadableFrames <= MAX_NAMED_UNREADABLE_FRAMES ? named : rest);
            frameDone(cause.index(), Optional.empty(), start);
        } else if (item instanceof Feed.Dropped dropped) {
            frameLog.begin(dropped.index(), dropped.time(), FrameStatus.DROPPED);
            frameDone(dropped.index(), Optional.empty(), start);
        } else {
            when = when.replace("at frame", "after frame");
            ((Feed.End) item).cause().ifPresent(this::endEarly);
            inputEnded = true;
        }
    }

    private void frameDone(int index, Optional<Frame> frame, long start) {
        frameLog.end(index, (System.nanoTime() - start) / 1e6);
        MapView map = state.map();
        if (!loop.isDetectorBusy()) {
            checkpoints.offer(map.keyframeCount(), () -> state.keeper().images().snapshot(map, state.making()));
        }
        Supplier<RunResult> soFar = () -> state.result(
                frames(), new Verdict(state.context().doubts()), /* complete= */ false, camera.report(), state::making);
        setup.listener().frameDone(new Progress(index, frame, frameLog.poseOf(index), map, soFar));
    }

    private record Progress(
            int index, Optional<Frame> frame, Optional<FramePose> pose, MapView map, Supplier<RunResult> result)
            implements RunListener.Progress {
        @Override
        public RunResult soFar() {
            return result.get();
        }
    }

    private void endEarly(Throwable cause) {
        if (!(cause instanceof InputException)) {
            throw state.blame().explain(cause, when);
        }
        state.context().warn("the input ends early, " + when + ": " + cause.getMessage());
    }

    @Override
    public void close() {
        checkpoints.close();
        state.close();
    }
}

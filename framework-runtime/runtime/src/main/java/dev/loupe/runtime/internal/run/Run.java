package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraModel;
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
import dev.loupe.api.verdict.Reason;
import dev.loupe.runtime.FrameTrace;
import dev.loupe.runtime.PartException;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.internal.plugin.Catalog;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** One pass of a pipeline over some frames. It keeps what there is when something fails. */
public final class Run implements AutoCloseable {
    /** Further unreadable frames are only counted. */
    private static final int MAX_NAMED_UNREADABLE_FRAMES = 5;

    private static final String DAMAGED_INPUT = "damaged-input";
    private static final String COPY_AGAIN = ". Frames are missing or corrupt: copy the footage again from its source";

    private final RunSetup setup;

    private final RunState state;
    private final FrameLog frameLog;
    private final Checkpoints checkpoints;
    private final Tracker tracker;
    private final FrameLoop loop;
    private final CameraStage camera;
    private final Judge judge;
    private final Finishing finishing;
    private final Filters filters;
    private Optional<CameraModel> revised = Optional.empty();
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
            judge = Judge.ofRun(state);
            finishing = new Finishing(state, camera, judge);
            filters = new Filters(state);
            state.indexSavedMap();
        } catch (RuntimeException | Error e) {
            checkpoints.close();
            state.close();
            throw e;
        }
    }

    /** Takes frames until the source ends, the listener stops it or a part fails; empty if there is another pass. */
    Optional<RunOutcome> play(FrameSource footage) {
        FrameSource source = filters.over(footage);
        tellFaultsOf(source);
        attempt(() -> track(source));
        tellFaultsOf(source);
        boolean failed = state.failure().isPresent();
        if (revised.isPresent() && !failed) {
            return Optional.empty();
        }
        if (!inputEnded) {
            judge.missesFrames();
        }
        return Optional.of(finish(inputEnded && !failed));
    }

    /** Damage comes first, so that it is not said again as a warning. */
    private void tellFaultsOf(FrameSource source) {
        List<String> warnings = source.warnings();
        source.damage().forEach(this::doubtInput);
        warnings.forEach(state.context()::warn);
    }

    private void track(FrameSource source) {
        MemoryForecast forecast =
                new MemoryForecast(source.frameCount(), Runtime.getRuntime().maxMemory(), frameLog.firstKeyframe());
        try (Feed frames = new Feed(source, this::prepare, setup, !filters.readPoses())) {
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

    CameraModel revisedCamera() {
        return revised.orElseThrow();
    }

    /** Takes one frame, and throws what made this or an earlier one fail. */
    public Optional<Pose> push(Frame frame) {
        attempt(() -> {
            long start = System.nanoTime();
            Frame filtered = filters.of(frame);
            advance(new Feed.Decoded(filtered, () -> prepare(filtered)), start);
        });
        if (state.failure().isPresent()) {
            judge.missesFrames();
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
        doubtUnreadableFrames();
        return finishing.conclude(this::frames, /* oneCamera= */ true);
    }

    /** A few do no harm to the others. */
    private void doubtUnreadableFrames() {
        if (unreadableFrames > (1 - Shortfalls.MIN_COVERAGE) * frameLog.size()) {
            String damage = unreadableFrames + " of the " + frameLog.size() + " frames are unreadable";
            state.context().doubt(Reason.doubtful(DAMAGED_INPUT, damage + "; frames.csv lists them" + COPY_AGAIN));
        }
    }

    private void doubtInput(String damage) {
        state.context().doubt(Reason.doubtful(DAMAGED_INPUT, damage + COPY_AGAIN), damage);
    }

    private FrameTable frames() {
        return frameLog.table(state.breakFrames()::breaks);
    }

    private void attempt(Runnable work) {
        state.attempt(() -> when, work);
    }

    private Tracker.Step prepare(Frame frame) {
        return setup.clock()
                .time("prepare", () -> state.context().trace().preparing(frame.index(), () -> tracker.prepare(frame)));
    }

    /** The frame's time is counted from {@code start}. */
    private void advance(Feed.Item item, long start) {
        state.reserve().check();
        if (item instanceof Feed.Decoded decoded) {
            Frame frame = decoded.frame();
            when = "at frame " + frame.index();
            state.context().trace().begin(frame.index());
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
            checkpoints.offer(
                    map.keyframeCount(),
                    () -> state.keeper()
                            .images()
                            .snapshot(map, judge.soFar(state::making).making().get()));
        }
        Supplier<RunResult> soFar = () -> state.result(frames(), judge.soFar(state::making), camera.report());
        filters.update(index);
        Optional<FrameTrace> trace = state.context().trace().end(index);
        setup.listener().frameDone(new Progress(index, frame, frameLog.poseOf(index), map, trace, soFar));
    }

    private record Progress(
            int index,
            Optional<Frame> frame,
            Optional<FramePose> pose,
            MapView map,
            Optional<FrameTrace> trace,
            Supplier<RunResult> result)
            implements RunListener.Progress {
        @Override
        public RunResult soFar() {
            return result.get();
        }
    }

    private void endEarly(Throwable cause) {
        if (!(cause instanceof InputException)) {
            throw cause instanceof PartException named ? named : state.blame().explain(cause, when);
        }
        doubtInput("the input ends early, " + when + ": " + cause.getMessage());
    }

    @Override
    public void close() {
        try (state) {
            checkpoints.close();
            filters.close();
        }
    }
}

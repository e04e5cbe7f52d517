package dev.loupe.runtime.internal.run;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.MapMerger;
import dev.loupe.api.slam.Refiner;
import dev.loupe.api.slam.Tracker;
import dev.loupe.runtime.PartException;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.export.ImageSelection;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.part.Blame;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** One run of a pipeline, from its first frame to its outcome. It keeps what there is when something fails. */
public final class Run implements AutoCloseable {
    /** Further unreadable frames are only counted. */
    private static final int NAMED_DAMAGES = 5;

    private final StageClock clock;
    private final MemoryReserve reserve = new MemoryReserve();
    private final CallCounts calls = new CallCounts();
    private final RunSetup setup;
    private final Blame blame;
    private final Context context;
    private final Assembly parts;
    private final Tracker tracker;
    private final FrameLoop loop;
    private final Optional<Refiner> refiner;
    private final Optional<LoopDetector> detector;
    private final MapKeeper keeper;
    private final Checkpoints checkpoints;
    private final CameraStage camera;
    private Optional<CalibratedCamera> revised = Optional.empty();
    private Optional<PartException> failure = Optional.empty();
    private String when = "before the first frame";
    private int damages;

    public Run(RunSetup setup, Catalog catalog) {
        this(setup, catalog, true);
    }

    /** Without an index, the loop detector is not told of the saved map. */
    Run(RunSetup setup, Catalog catalog, boolean withIndex) {
        this.setup = setup;
        clock = setup.pass().clock();
        blame = Blame.of(setup.pipeline(), catalog.parts(ExtensionPoint.INPUT));
        context = new Context(setup.pipeline().seed(), setup.settings(), setup.listener(), clock);
        setup.pipeline().notices().forEach(context::warn);
        keeper = new MapKeeper(setup, new Cameras(catalog), context);
        checkpoints = new Checkpoints(
                setup.checkpoints(),
                setup.start().map(data -> data.keyframes().size()).orElse(0),
                context::warn);
        Optional<RunCamera> changeable = CameraStage.changeable(setup.camera());
        parts = new Assembly(
                setup.pipeline(),
                changeable.isPresent() ? changeable.get() : setup.camera(),
                context,
                blame,
                this::standIn,
                List.of());
        try {
            tracker = parts.slot(Tracker.class).orElseThrow();
            // The store is filled when it is made, even if no part asks for it.
            parts.slot(MapStore.class);
            loop = new FrameLoop(parts, keeper.map(), setup, context, clock);
            refiner = parts.slot(Refiner.class);
            camera = new CameraStage(setup, parts, changeable, loop, keeper, context);
            detector = parts.slot(LoopDetector.class);
            detector.filter(any -> withIndex).ifPresent(part -> keeper.restoreOrTrain(part, loop.map()));
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    private Object standIn(ExtensionPoint slot, Object part) {
        return switch (slot) {
            case MAP_STORE -> keeper.fill((MapStore) part, calls.of(slot));
            case LOOP_DETECTOR -> new SettledDetector((LoopDetector) calls.counting(slot, part), this::awaitDetector);
            default -> calls.counting(slot, part);
        };
    }

    private void awaitDetector() {
        loop.awaitDetector();
    }

    /** Takes frames until the source ends, the listener stops the run or a part fails; empty if they are to be tracked again. */
    Optional<RunOutcome> play(FrameSource source) {
        source.warnings().forEach(context::warn);
        MemoryForecast forecast = new MemoryForecast(
                source.frameCount(),
                Runtime.getRuntime().maxMemory(),
                loop.frameLog().firstKeyframe());
        boolean whole = attempt(() -> {
            try (Feed frames = setup.settings().isRealtime()
                    ? new RealtimeFeed(source, this::prepare, clock, setup.listener()::shouldStop)
                    : new Prefetcher(
                            source, this::prepare, setup.settings().threads(), clock, setup.listener()::shouldStop)) {
                boolean more = true;
                while (more && revised.isEmpty() && !setup.listener().shouldStop()) {
                    long start = System.nanoTime();
                    Feed.Item item = frames.next();
                    if (item instanceof Feed.Stopped) {
                        return false;
                    }
                    more = advance(item, frames.countedFrom(start));
                    forecast.after(loop.frameLog().size(), loop.map()).ifPresent(context::warn);
                    revised = camera.revise(!more);
                }
                return !more;
            }
        });
        source.warnings().forEach(context::warn);
        return revised.isPresent() && failure.isEmpty() ? Optional.empty() : Optional.of(finish(whole));
    }

    CalibratedCamera revisedCamera() {
        return revised.orElseThrow();
    }

    /** Takes one frame, and throws what made this or an earlier one fail. */
    public Optional<Pose> push(Frame frame) {
        attempt(() -> advance(new Feed.Decoded(frame, () -> prepare(frame)), System.nanoTime()));
        if (failure.isPresent()) {
            throw failure.get();
        }
        return loop.frameLog().worldPoseOf(frame.index());
    }

    /** {@code thoroughly} allows the loop closer's last pass and the final refinement, which may be long. */
    public RunOutcome finish(boolean thoroughly) {
        attempt(() -> {
            loop.finish(thoroughly);
            return true;
        });
        // A run that has only localised leaves the map as it is.
        if (thoroughly
                && !setup.settings().isRealtime()
                && loop.map().keyframeCount() > loop.frameLog().firstKeyframe()) {
            refine();
        }
        attempt(() -> camera.conclude(false).isPresent());
        concludeScale();
        reserve.release();
        Verdicts.of(loop.frameLog(), setup, Result.scalesOf(loop.map(), 0, "")).forEach(context::warn);
        RunOutcome outcome = conclude();
        return outcome.result().trackedCount() > 0
                ? outcome
                : new RunOutcome(outcome.result(), failure, Optional.of(whyNoTrajectory(outcome.result())));
    }

    /** Takes no frames: refines the saved map, whose keyframes are then the result's frames. */
    public RunOutcome refineSaved() {
        refine();
        concludeScale();
        RunOutcome outcome = conclude();
        return new RunOutcome(((Result) outcome.result()).ofKeyframes(), failure, Optional.empty());
    }

    Optional<MapMerger> merger() {
        return refiner.flatMap(part -> part.merger(refinement()));
    }

    private Refinement refinement() {
        return new Refinement(loop, camera, keeper.images(), setup.listener());
    }

    MapStore store() {
        return parts.slot(MapStore.class).orElseThrow();
    }

    void warn(String message) {
        context.warn(message);
    }

    /** A step of a merge; empty if it fails, or an earlier one has. */
    <T> Optional<T> compute(String stage, Supplier<T> work) {
        when = "while merging";
        List<T> result = new ArrayList<>();
        attempt(() -> result.add(clock.time(stage, work)));
        return result.stream().findFirst();
    }

    void refine() {
        when = "in the final refinement";
        attempt(() -> {
            refiner.ifPresent(part -> clock.run("refine", () -> part.refine(refinement())));
            return true;
        });
    }

    void concludeScale() {
        when = "while measuring the scale";
        attempt(() -> {
            loop.concludeScale(new Scaling(loop, keeper.map(), setup));
            return true;
        });
    }

    RunOutcome conclude() {
        reserve.release();
        if (failure.isEmpty() && !setup.listener().shouldStop()) {
            calls.unused(setup.pipeline()).forEach(context::warn);
        }
        // Taken now, since the parts are about to be closed; after a failure the detector may be half way through a
        // change.
        boolean settled = attempt(() -> {
            loop.awaitDetector();
            return true;
        });
        MapData.Making making = keeper.making(loop.map(), detector.filter(any -> settled), loop.frameLog());
        return new RunOutcome(result(loop.frameLog(), () -> making), failure, Optional.empty());
    }

    private String whyNoTrajectory(RunResult result) {
        long seen = result.frames().stream()
                .filter(frame -> frame.status() == FrameStatus.LOST)
                .count();
        return seen < 2 && setup.start().isEmpty() ? "one frame cannot show motion" : tracker.whyNoMap();
    }

    private Result result(FrameLog frameLog, Supplier<MapData.Making> making) {
        List<FrameResult> frames = frameLog.frames();
        return new Result(
                frames,
                loop.map(),
                frameLog.mapsBySize(),
                frameLog.loops(),
                clock.seconds(),
                context.warnings(),
                setup.pipeline().toJson(),
                frameLog.firstKeyframe(),
                keeper.images(),
                making,
                calls.uses(setup.pipeline()),
                loop.breakFrames().breaks(frames),
                camera.report(),
                Result.scalesOf(loop.map(), frameLog.firstKeyframe(), setup.typeIn(ExtensionPoint.SCALE_CORRECTOR)),
                List.of(),
                ImageSelection.usual(keeper.cameras()),
                new AtomicReference<>(Optional.empty()));
    }

    private MapData.Making makingSoFar() {
        loop.awaitDetector();
        return keeper.making(loop.map(), detector, loop.frameLog());
    }

    /** False if the work fails now, or is not done because something failed before. */
    private boolean attempt(BooleanSupplier work) {
        try {
            return failure.isEmpty() && work.getAsBoolean();
        } catch (PartException e) {
            failure = Optional.of(e);
        } catch (RuntimeException | Error e) {
            reserve.release();
            failure = Optional.of(blame.explain(e, when));
        }
        return false;
    }

    private Tracker.Step prepare(Frame frame) {
        return clock.time("prepare", () -> tracker.prepare(frame));
    }

    /** The frame's time is counted from {@code start}. */
    private boolean advance(Feed.Item item, long start) {
        reserve.check();
        Optional<Frame> frame = Optional.empty();
        int index;
        if (item instanceof Feed.Decoded picture) {
            frame = Optional.of(picture.frame());
            index = picture.frame().index();
            when = "at frame " + index;
            loop.frameLog().begin(index, picture.frame().time(), FrameStatus.LOST);
            loop.process(picture.frame(), picture.step().join());
        } else if (item instanceof Feed.Damaged damaged) {
            index = damaged.cause().index();
            loop.frameLog().begin(index, damaged.cause().time(), FrameStatus.UNREADABLE);
            context.warn(
                    ++damages <= NAMED_DAMAGES
                            ? "frame " + index + " is unreadable: "
                                    + damaged.cause().getMessage()
                            : "more frames are unreadable; frames.csv lists them");
        } else if (item instanceof Feed.Dropped dropped) {
            index = dropped.index();
            loop.frameLog().begin(index, dropped.time(), FrameStatus.DROPPED);
        } else {
            when = when.replace("at frame", "after frame");
            ((Feed.End) item).cause().ifPresent(this::endEarly);
            return false;
        }
        loop.frameLog().end(index, (System.nanoTime() - start) / 1e6);
        if (!loop.isDetectorBusy()) {
            checkpoints.offer(loop.map().keyframeCount(), () -> keeper.images().snapshot(loop.map(), makingSoFar()));
        }
        setup.listener()
                .frameDone(new Step(
                        index,
                        frame,
                        loop.frameLog().poseOf(index),
                        loop.map(),
                        () -> result(loop.frameLog(), this::makingSoFar)));
        return true;
    }

    private record Step(
            int index, Optional<Frame> frame, Optional<FramePose> pose, MapView map, Supplier<RunResult> result)
            implements RunListener.Progress {
        @Override
        public RunResult soFar() {
            return result.get();
        }
    }

    private void endEarly(Throwable cause) {
        if (!(cause instanceof InputException)) {
            throw blame.explain(cause, when);
        }
        context.warn("the input ends early, " + when + ": " + cause.getMessage());
    }

    /** The context closes first, so that no job is running when the parts are closed. */
    @Override
    public void close() {
        checkpoints.close();
        context.close();
        parts.close();
    }
}

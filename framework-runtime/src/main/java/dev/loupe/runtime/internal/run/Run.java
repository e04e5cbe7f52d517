package dev.loupe.runtime.internal.run;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.Tracker;
import dev.loupe.runtime.PartException;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.internal.io.Cameras;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** One run of a pipeline, from its first frame to its outcome. It keeps what there is when something fails. */
public final class Run implements AutoCloseable {
    /** Further unreadable frames are only counted. */
    private static final int NAMED_DAMAGES = 5;

    private final StageClock clock = new StageClock();
    private final MemoryReserve reserve = new MemoryReserve();
    private final RunSetup setup;
    private final Blame blame;
    private final Context context;
    private final Assembly parts;
    private final Tracker tracker;
    private final FrameLoop loop;
    private final Optional<LoopDetector> detector;
    private final MapKeeper keeper;
    private final Checkpoints checkpoints;
    private Optional<PartException> failure = Optional.empty();
    private String when = "before the first frame";
    private int damages;

    public Run(RunSetup setup, Catalog catalog) {
        this.setup = setup;
        blame = Blame.of(setup.pipeline(), catalog.parts(ExtensionPoint.INPUT));
        context = new Context(setup.pipeline().seed(), setup.settings(), setup.listener(), clock);
        keeper = new MapKeeper(setup, new Cameras(catalog), context);
        checkpoints = new Checkpoints(
                setup.checkpoints(),
                setup.start().map(data -> data.keyframes().size()).orElse(0),
                context::warn);
        parts = new Assembly(setup.pipeline(), setup.camera(), context, blame, keeper::fill);
        try {
            tracker = parts.slot(Tracker.class).orElseThrow();
            loop = new FrameLoop(parts, setup, context, clock);
            detector = parts.slot(LoopDetector.class);
            detector.ifPresent(part -> keeper.teach(part, loop.map()));
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    /** Takes frames until the source ends, the listener stops the run or a part fails. */
    public RunOutcome play(FrameSource source) {
        source.warnings().forEach(context::warn);
        boolean whole = attempt(() -> {
            try (Feed frames = setup.settings().isRealtime()
                    ? new RealtimeFeed(source, this::prepare, clock)
                    : new Prefetcher(source, this::prepare, setup.settings().threads(), clock)) {
                boolean more = true;
                while (more && !setup.listener().shouldStop()) {
                    more = advance(frames::next);
                }
                return !more;
            }
        });
        source.warnings().forEach(context::warn);
        return finish(whole);
    }

    /** Takes one frame, and throws what made this or an earlier one fail. */
    public Optional<Pose> push(Frame frame) {
        attempt(() -> advance(() -> new Feed.Picture(frame, () -> prepare(frame))));
        if (failure.isPresent()) {
            throw failure.get();
        }
        return loop.ledger().worldPoseOf(frame.index());
    }

    /** {@code thoroughly} allows the loop closer's last pass, which may be long. */
    public RunOutcome finish(boolean thoroughly) {
        attempt(() -> {
            loop.finish(thoroughly);
            return true;
        });
        reserve.release();
        Verdicts.of(loop.ledger(), setup).forEach(context::warn);
        // Taken now, since the parts are about to be closed; after a failure the detector may be half way through a
        // change.
        boolean settled = attempt(() -> {
            loop.awaitDetector();
            return true;
        });
        MapData.Making making = keeper.making(loop.map(), detector.filter(any -> settled));
        RunResult result = result(loop.ledger(), () -> making);
        return new RunOutcome(
                result, failure, result.trackedCount() == 0 ? Optional.of(whyNoTrajectory(result)) : Optional.empty());
    }

    private String whyNoTrajectory(RunResult result) {
        long seen = result.frames().stream()
                .filter(frame -> frame.status() == FrameStatus.LOST)
                .count();
        return seen < 2 && setup.start().isEmpty() ? "one frame cannot show motion" : tracker.whyNoMap();
    }

    private Result result(Ledger ledger, Supplier<MapData.Making> making) {
        return new Result(
                ledger.frames(),
                loop.map(),
                ledger.mapsBySize(),
                ledger.loops(),
                clock.seconds(),
                context.warnings(),
                setup.pipeline().toJson(),
                ledger.firstKeyframe(),
                keeper.album(),
                making);
    }

    private MapData.Making makingSoFar() {
        loop.awaitDetector();
        return keeper.making(loop.map(), detector);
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

    private boolean advance(Supplier<Feed.Item> next) {
        reserve.check();
        long start = System.nanoTime();
        Feed.Item item = next.get();
        Optional<Frame> frame = Optional.empty();
        int index;
        if (item instanceof Feed.Picture picture) {
            frame = Optional.of(picture.frame());
            index = picture.frame().index();
            when = "at frame " + index;
            loop.ledger().begin(index, picture.frame().time(), FrameStatus.LOST);
            loop.process(picture.frame(), picture.step().join());
        } else if (item instanceof Feed.Damaged damaged) {
            index = damaged.cause().index();
            loop.ledger().begin(index, damaged.cause().time(), FrameStatus.UNREADABLE);
            context.warn(
                    ++damages <= NAMED_DAMAGES
                            ? "frame " + index + " is unreadable: "
                                    + damaged.cause().getMessage()
                            : "more frames are unreadable; frames.csv lists them");
        } else if (item instanceof Feed.Dropped dropped) {
            index = dropped.index();
            loop.ledger().begin(index, dropped.time(), FrameStatus.DROPPED);
        } else {
            when = when.replace("at frame", "after frame");
            ((Feed.End) item).cause().ifPresent(this::endEarly);
            return false;
        }
        loop.ledger().end(index, (System.nanoTime() - start) / 1e6);
        checkpoints.offer(loop.map().keyframeCount(), () -> keeper.album().snapshot(loop.map(), makingSoFar()));
        setup.listener()
                .frameDone(new Step(
                        index,
                        frame,
                        loop.ledger().poseOf(index),
                        loop.map(),
                        () -> result(loop.ledger(), this::makingSoFar)));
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

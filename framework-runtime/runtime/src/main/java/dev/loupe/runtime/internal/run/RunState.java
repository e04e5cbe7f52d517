package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.optimize.ResidualSource;
import dev.loupe.api.output.CameraReport;
import dev.loupe.api.output.PartUse;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.output.Software;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.verdict.ResultCheck;
import dev.loupe.runtime.PartException;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.export.ImageSelection;
import dev.loupe.runtime.internal.export.Originals;
import dev.loupe.runtime.internal.export.PostProcessing;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.part.Blame;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** What tracking and finishing share: the parts, the map, the frames so far, and the first failure. */
final class RunState implements AutoCloseable {
    private final RunSetup setup;
    private final MemoryReserve reserve = new MemoryReserve();
    private final PartWatch watch;
    private final Software software;
    private final Blame blame;
    private final Context context;
    private final MapKeeper keeper;
    private final Optional<RunCamera> changeableCamera;
    private final Assembly parts;
    private final FrameLog frameLog;
    private final BreakFrames breakFrames;
    private Runnable awaitDetection = () -> {};
    private List<ResidualSource> residualSources = List.of();
    private Optional<PartException> failure = Optional.empty();

    /** A part is made only when it is first asked for. */
    RunState(RunSetup setup, Catalog catalog) {
        this.setup = setup;
        blame = Blame.of(setup.pipeline(), catalog);
        context = new Context(
                setup.pipeline().seed(),
                setup.settings(),
                setup::warnOnce,
                setup::doubtOnce,
                setup.clock(),
                new Tracer(setup.watching().traced()));
        // Now, since a plugin may be rebuilt during the run.
        software = Build.software(catalog);
        setup.pipeline().notices().forEach(context::warn);
        keeper = new MapKeeper(setup, new Cameras(catalog), context);
        changeableCamera = CameraStage.changeable(setup.camera());
        CameraModel camera = changeableCamera.isPresent() ? changeableCamera.get() : setup.camera();
        watch = new PartWatch(setup.pipeline(), context, camera);
        parts = new Assembly(setup.pipeline(), camera, context, blame, this::standIn, List.of());
        try {
            // The store is filled when it is made, even if no part asks for it.
            parts.slot(MapStore.class);
            residualSources = parts.list(ResidualSource.class);
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
        frameLog = new FrameLog(keeper.map());
        breakFrames = new BreakFrames(frameLog, catalog, context::warn);
    }

    private Object standIn(ExtensionPoint slot, Object own) {
        Object part = setup.watching()
                .wrappers()
                .getOrDefault(slot.type(), UnaryOperator.identity())
                .apply(own);
        if (slot == ExtensionPoint.MAP_STORE) {
            return keeper.fill((MapStore) part, watch.calls().of(slot));
        }
        if (slot == ExtensionPoint.OPTIMIZER) {
            int firstKeyframe = setup.start().orElse(MapData.EMPTY).keyframes().size();
            AddedResiduals added = new AddedResiduals(setup.partIn(slot), () -> residualSources, firstKeyframe);
            return watch.over(slot, part, (method, arguments) -> StandIn.call(part, method, added.into(arguments)));
        }
        return watch.over(slot, part, (method, arguments) -> {
            if (slot == ExtensionPoint.LOOP_DETECTOR && method.getName().equals("recognise")) {
                awaitDetector();
            }
            return StandIn.call(part, method, arguments);
        });
    }

    /** A loop detector is never called twice at once, so other calls wait for the one beside the frame loop. */
    void beforeUsingDetector(Runnable await) {
        awaitDetection = await;
    }

    void awaitDetector() {
        awaitDetection.run();
    }

    RunSetup setup() {
        return setup;
    }

    Context context() {
        return context;
    }

    MapKeeper keeper() {
        return keeper;
    }

    FrameLog frameLog() {
        return frameLog;
    }

    BreakFrames breakFrames() {
        return breakFrames;
    }

    Optional<RunCamera> changeableCamera() {
        return changeableCamera;
    }

    <T> Optional<T> part(Class<T> slot) {
        return parts.slot(slot);
    }

    <T> List<T> list(Class<T> kind) {
        return parts.list(kind);
    }

    CallTrace callTrace() {
        return watch.trace();
    }

    ResultCheck check(PartConfig config) {
        return parts.check(config);
    }

    /** For the runtime's own use, which counts as no part's call. */
    StatefulMapStore map() {
        return keeper.map();
    }

    /** Tells the loop detector of the saved map's keyframes. */
    void indexSavedMap() {
        part(LoopDetector.class).ifPresent(detector -> keeper.restoreOrTrain(detector, map()));
    }

    /** What saving the map needs. After a failure the detector may be half way through a change, and is left out. */
    MapData.Making making() {
        Optional<LoopDetector> detector = Optional.empty();
        if (failure.isEmpty()) {
            awaitDetector();
            detector = part(LoopDetector.class);
        }
        return keeper.making(map(), detector, frameLog);
    }

    /** Reports a loop that was closed, or two maps that were joined elsewhere than at a seam. */
    void closed(Loop loop) {
        if (SavedFrames.isSeam(
                loop, map(), setup.start().orElse(MapData.EMPTY).making().runs())) {
            return;
        }
        frameLog.add(loop);
        int frame = map().keyframe(loop.keyframe()).frame();
        setup.listener()
                .loopClosed(frame, map().keyframe(loop.matchedKeyframe()).frame());
    }

    RunResult result(FrameTable table, Judge.Ruling ruling, Optional<CameraReport> calibration) {
        FrameTable frames = table.doubting(ruling.verdict().reasons());
        int savedKeyframes = frameLog.firstKeyframe();
        Map<String, PartUse> uses = watch.calls().uses(setup.pipeline());
        String corrector =
                requireNonNull(uses.get(ExtensionPoint.SCALE_CORRECTOR.key())).type();
        return Originals.remember(new Result(
                frames.frames(),
                frames.maps(),
                frames.loops(),
                frames.breaks(),
                frames.recordings(),
                frames.firstKeyframe(),
                map(),
                setup.clock().seconds(),
                context.warnings(),
                Optional.of(ruling.verdict()),
                ruling.complete(),
                setup.pipeline().toJson(),
                uses,
                watch.seconds(),
                Optional.of(software),
                new PostProcessing(
                        setup.pipeline().lists().get(ExtensionPoint.POST_PROCESSOR),
                        setup.pass().opener()),
                calibration,
                first -> first < savedKeyframes ? Result.SAVED_MAP : corrector,
                keeper.images(),
                ruling.making(),
                ImageSelection.usual(keeper.cameras()),
                new AtomicReference<>()));
    }

    /** Stops counting the calls to the parts, and warns of those that had none. */
    void endUseOfParts() {
        watch.settle();
        if (!isCutShort()) {
            watch.warnOfIdleParts(map(), frameLog.firstKeyframe());
        }
    }

    /** Does some work unless something has failed. A failure is kept, not thrown, so that there are still results. */
    void attempt(Supplier<String> when, Runnable work) {
        if (failure.isPresent()) {
            return;
        }
        try {
            work.run();
        } catch (PartException e) {
            failure = Optional.of(e);
        } catch (RuntimeException | Error e) {
            reserve.release();
            failure = Optional.of(blame.explain(e, when.get()));
        }
    }

    Optional<PartException> failure() {
        return failure;
    }

    boolean isCutShort() {
        return failure.isPresent() || setup.listener().shouldStop();
    }

    Blame blame() {
        return blame;
    }

    MemoryReserve reserve() {
        return reserve;
    }

    @Override
    public void close() {
        parts.close();
    }
}

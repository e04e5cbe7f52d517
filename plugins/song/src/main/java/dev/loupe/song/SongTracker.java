package dev.loupe.song;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.DefaultPart;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.plugin.Trace;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Mapper;
import dev.loupe.api.slam.Tracker;
import dev.loupe.api.track.Initializer;
import dev.loupe.api.track.KeyframePolicy;
import dev.loupe.toolkit.tracking.FrameFeatures;
import dev.loupe.toolkit.tracking.KeyframeSchedule;
import dev.loupe.toolkit.tracking.LocalMap;
import dev.loupe.toolkit.tracking.MapInitializer;
import dev.loupe.toolkit.tracking.MapPoseEstimator;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

@Part(
        name = "song",
        doc =
                "Guided matching of stable points, with an epipolar search beside a bundle adjustment of the last frames.")
final class SongTracker implements Tracker {

    private static final double INITIAL_PARALLAX = Math.toRadians(1);

    private final SongOptions options;
    private final Trace trace;
    private final Function<Frame, Features> extractor;
    private final MapStore store;
    private final CameraModel camera;
    private final Optional<Mapper> mapper;
    private final PoseModule poseModule;
    private final MapPoseEstimator wideSearch;
    private final Recovery recovery;
    private final MapInitializer starter;
    private final KeyframeSchedule keyframes;
    private final BundleCache cache;
    private final Supplier<LocalAdjustment> startAdjustment;
    private final IntFunction<EpipolarModule> startSearch;
    private @Nullable EpipolarModule epipolar;
    private int framesLost;

    @Inject
    SongTracker(
            SongOptions options,
            Detector detector,
            Descriptor descriptor,
            Matcher matcher,
            @Needs(Capability.POSE_FROM_POINTS) PoseSolver solver,
            @DefaultPart("two-view") Initializer initializer,
            @DefaultPart("motion") KeyframePolicy keyframePolicy,
            Optimizer optimizer,
            Optional<Mapper> mapper,
            MapStore store,
            CameraModel camera,
            RunContext context) {
        this.options = options;
        trace = context.trace();
        this.store = store;
        this.camera = camera;
        this.mapper = mapper;
        extractor = frame -> Features.extract(frame, detector, descriptor, camera);
        poseModule = new PoseModule(matcher, solver, options);
        wideSearch = new MapPoseEstimator(
                matcher, solver, 2 * options.searchRadius(), options.validationRadius(), options.minInliers());
        recovery = new Recovery(store, options, context.seed());
        MapInitializer.Settings settings = new MapInitializer.Settings(
                options.wideMatcher(), Math.PI, options.relativeSolver(), options.stablePoints(), INITIAL_PARALLAX);
        starter = new MapInitializer(settings, initializer, wideSearch, store, camera);
        double turn = Math.toRadians(options.keyframeTurn());
        keyframes = new KeyframeSchedule(
                keyframePolicy, new KeyframePolicy.Limits(options.keyframeBaseline(), turn, 0, options.stablePoints()));
        cache = new BundleCache(options.cachedFrames());
        startAdjustment = () -> new LocalAdjustment(cache, store, optimizer, context, options);
        startSearch = keyframe -> new EpipolarModule(keyframe, store, matcher, camera, options);
    }

    @Override
    public Step prepare(Frame frame) {
        FrameFeatures raw = new FrameFeatures(frame, extractor.apply(frame));
        return () -> {
            FrameFeatures view = raw.undistortedFor(store);
            if (epipolar == null || !follow(view, epipolar)) {
                return seekNewMap(view);
            }
            framesLost = 0;
            starter.reset();
            return cache.frames().stream().map(CachedFrame::pose).toList();
        };
    }

    private boolean follow(FrameFeatures view, EpipolarModule search) {
        LocalMap stable = stablePoints();
        Pose predicted = cache.motion().predict(view.frame().time()).inverse();
        Optional<LocalMap.Localization> guided = poseModule.locate(
                stable, view.features(), predicted, cache.newest().pose().inliers());
        // The keyframes' adjustment has run beside the pose module; the local one starts from both results.
        mapper.ifPresent(Mapper::settle);
        Optional<CachedFrame> recovered = guided.isEmpty() ? recovery.recover(cache.newest(), view) : Optional.empty();
        if (recovered.isPresent()) {
            trace.note("search", "recovery from the last frame");
            restartFrom(recovered.get());
            return true;
        }
        Optional<LocalMap.Localization> fix = guided.or(() -> wideSearch.locate(stable, view.features(), predicted));
        trace.note("search", guided.isPresent() ? "guided matching" : "a wider search");
        fix.ifPresent(found -> advance(view, stable, found, search));
        return fix.isPresent();
    }

    private void advance(FrameFeatures view, LocalMap stable, LocalMap.Localization fix, EpipolarModule search) {
        FramePose pose = stable.poseOf(view.index(), fix);
        CachedFrame frame = new CachedFrame(view, pose, store);
        frame.observe(stable.window(), fix.inliers());
        cache.add(frame);
        List<CachedFrame> tracked = cache.sinceKeyframe();
        double sceneRange = stable.medianRange(fix);
        if (tracked.size() >= options.trackLength()
                && keyframes.wants(pose.keyframeFromCamera(), pose.inliers(), sceneRange)) {
            search.update(tracked, sceneRange);
            frame.promote();
            search.collectInto(frame);
            startAdjustment.get().apply();
        } else {
            LocalAdjustment adjustment = startAdjustment.get();
            search.update(tracked, sceneRange);
            adjustment.apply();
        }
        poseModule.searchAgain(stablePoints(), frame);
        if (frame.isKeyframe()) {
            epipolar = startSearch.apply(cache.keyframe());
        }
    }

    private List<FramePose> seekNewMap(FrameFeatures view) {
        List<FramePose> poses = starter.offer(view, epipolar == null || ++framesLost > options.patience());
        if (!poses.isEmpty()) {
            framesLost = 0;
            trace.note("search", "two views, for a new map");
            cache.clear();
            restartFrom(new CachedFrame(view, poses.get(poses.size() - 1), store));
        }
        return poses;
    }

    private void restartFrom(CachedFrame keyframe) {
        cache.add(keyframe);
        startAdjustment.get().apply();
        epipolar = startSearch.apply(cache.keyframe());
    }

    private LocalMap stablePoints() {
        return new LocalMap(store, store.window(cache.keyframe(), options.stableKeyframes(), 0), camera);
    }

    @Override
    public String whyNoMap() {
        return starter.whyNoMap();
    }
}

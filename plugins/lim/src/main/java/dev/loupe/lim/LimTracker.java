package dev.loupe.lim;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.DefaultPart;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.plugin.Trace;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Tracker;
import dev.loupe.api.track.Initializer;
import dev.loupe.api.track.KeyframePolicy;
import dev.loupe.toolkit.tracking.FrameFeatures;
import dev.loupe.toolkit.tracking.KeyframeSchedule;
import dev.loupe.toolkit.tracking.LocalMap;
import dev.loupe.toolkit.tracking.LocalMap.Localization;
import dev.loupe.toolkit.tracking.MapInitializer;
import dev.loupe.toolkit.tracking.MapPoseEstimator;
import dev.loupe.toolkit.tracking.MotionModel;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

@Part(
        name = "lim",
        doc = "Matches projected landmarks in windows and solves for the pose; starts a map from two views.")
final class LimTracker implements Tracker {
    private final TrackerOptions options;
    private final Trace trace;
    private final Detector detector;
    private final Descriptor descriptor;
    private final MapStore store;
    private final CameraModel camera;
    private final MapPoseEstimator estimator;
    private final MapInitializer starter;
    private final KeyframeSchedule keyframes;

    private @Nullable MotionModel motion;
    private int framesLost;

    @Inject
    LimTracker(
            TrackerOptions options,
            Detector detector,
            Descriptor descriptor,
            Matcher matcher,
            @Needs(Capability.POSE_FROM_POINTS) PoseSolver solver,
            @DefaultPart("two-view") Initializer initializer,
            @DefaultPart("motion") KeyframePolicy keyframePolicy,
            MapStore store,
            CameraModel camera,
            RunContext context) {
        this.options = options;
        trace = context.trace();
        this.detector = detector;
        this.descriptor = descriptor;
        this.store = store;
        this.camera = camera;
        estimator = new MapPoseEstimator(
                matcher, solver, options.window() / 2, options.refineRadius(), options.minInliers());
        double radius = options.window() * camera.pixelAngle();
        double parallax = Math.toRadians(options.initialParallax());
        int landmarks = options.initialLandmarks();
        MapInitializer.Settings settings =
                new MapInitializer.Settings(matcher, radius, options.initialSolver(), landmarks, parallax);
        starter = new MapInitializer(settings, initializer, estimator, store, camera);
        double turn = Math.toRadians(options.keyframeTurn());
        keyframes = new KeyframeSchedule(
                keyframePolicy,
                new KeyframePolicy.Limits(options.keyframeBaseline(), turn, options.keyframeShare(), landmarks));
    }

    @Override
    public Step prepare(Frame frame) {
        FrameFeatures raw = new FrameFeatures(frame, Features.extract(frame, detector, descriptor, camera));
        return () -> track(raw.undistortedFor(store));
    }

    private List<FramePose> track(FrameFeatures view) {
        double time = view.frame().time();
        if (motion != null) {
            LocalMap map =
                    new LocalMap(store, store.window(motion.last().keyframe(), options.localKeyframes(), 0), camera);
            Optional<Localization> fix =
                    estimator.locate(map, view.features(), motion.predict(time).inverse());
            if (fix.isPresent()) {
                trace.note("search", "the local map, from the predicted pose");
                FramePose pose = map.poseOf(view.index(), fix.get());
                Pose keyframeFromCamera = pose.keyframeFromCamera();
                if (keyframes.wants(keyframeFromCamera, pose.inliers(), map.medianRange(fix.get()))) {
                    pose = map.addKeyframe(store, view.frame(), view.features(), fix.get());
                }
                motion = motion.advance(keyframeFromCamera, pose, time);
                framesLost = 0;
                starter.reset();
                return List.of(pose);
            }
        }
        List<FramePose> poses = starter.offer(view, motion == null || ++framesLost > options.patience());
        if (!poses.isEmpty()) {
            trace.note("search", "two views, for a new map");
            motion = MotionModel.atRest(poses.get(poses.size() - 1), time);
            framesLost = 0;
        }
        return poses;
    }

    @Override
    public String whyNoMap() {
        return starter.whyNoMap();
    }
}

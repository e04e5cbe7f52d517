package dev.loupe.lim;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.DefaultPart;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Tracker;
import dev.loupe.api.track.Initializer;
import dev.loupe.api.track.KeyframePolicy;
import dev.loupe.toolkit.tracking.FrameFeatures;
import dev.loupe.toolkit.tracking.KeyframeSchedule;
import dev.loupe.toolkit.tracking.LocalMap;
import dev.loupe.toolkit.tracking.MapInitializer;
import dev.loupe.toolkit.tracking.MapPoseEstimator;
import dev.loupe.toolkit.tracking.MotionModel;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tracks projected landmarks by their descriptors, and starts a map unaided. */
@Part(
        name = "lim",
        doc = "Matches projected landmarks in windows and solves for the pose; starts a map from two views.")
final class LimTracker implements Tracker {
    private final TrackerOptions options;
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
            CameraModel camera) {
        this.options = options;
        this.detector = detector;
        this.descriptor = descriptor;
        this.store = store;
        this.camera = camera;
        estimator = new MapPoseEstimator(
                matcher, solver, options.window() / 2, options.refineRadius(), options.minInliers());
        starter = new MapInitializer(
                new MapInitializer.Settings(
                        matcher,
                        options.window() * camera.pixelAngle(),
                        options.initialSolver(),
                        options.initialLandmarks(),
                        Math.toRadians(options.initialParallax())),
                initializer,
                estimator,
                store,
                camera);
        keyframes = new KeyframeSchedule(
                keyframePolicy,
                new KeyframePolicy.Limits(
                        options.keyframeBaseline(),
                        Math.toRadians(options.keyframeTurn()),
                        options.keyframeShare(),
                        options.initialLandmarks()));
    }

    @Override
    public Step prepare(Frame frame) {
        FrameFeatures raw = new FrameFeatures(frame, Features.extract(frame, detector, descriptor, camera));
        return () -> {
            FrameFeatures view = raw.undistortedFor(store);
            return followMap(view).map(List::of).orElseGet(() -> seekNewMap(view));
        };
    }

    private Optional<FramePose> followMap(FrameFeatures view) {
        MotionModel model = motion;
        if (model == null) {
            return Optional.empty();
        }
        LocalMap map = localMap(model.last().keyframe());
        Pose predicted = model.predict(view.frame().time()).inverse();
        return estimator.locate(map, view.features(), predicted).map(fix -> {
            FramePose pose = poseOrKeyframe(view, map, fix);
            motion = model.advance(
                    fix.cameraFromWindow().inverse(), pose, view.frame().time());
            framesLost = 0;
            starter.reset();
            return pose;
        });
    }

    /** Poses the frame relative to the reference keyframe, or makes it the next one. */
    private FramePose poseOrKeyframe(FrameFeatures view, LocalMap map, LocalMap.Localization fix) {
        int reference = map.window().keyframe(0);
        Pose referenceFromCamera = fix.cameraFromWindow().inverse();
        Matches inliers = fix.inliers();
        if (!keyframes.wants(referenceFromCamera, inliers.size(), map.medianRange(fix))) {
            return new FramePose(view.index(), reference, referenceFromCamera, inliers.size());
        }
        return map.addKeyframe(store, view.frame(), view.features(), fix);
    }

    private List<FramePose> seekNewMap(FrameFeatures view) {
        List<FramePose> poses = starter.offer(view, motion == null || ++framesLost > options.patience());
        if (!poses.isEmpty()) {
            motion =
                    MotionModel.atRest(poses.get(poses.size() - 1), view.frame().time());
            framesLost = 0;
        }
        return poses;
    }

    private LocalMap localMap(int reference) {
        return new LocalMap(store, store.window(reference, options.localKeyframes(), 0), camera);
    }

    @Override
    public String whyNoMap() {
        return starter.whyNoMap();
    }
}

package dev.loupe.tracking;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapView;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.DefaultPart;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.Shared;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.api.slam.Observations;
import dev.loupe.api.slam.Tracker;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.toolkit.tracking.LocalMap;
import dev.loupe.toolkit.tracking.MapPoseEstimator;
import dev.loupe.toolkit.tracking.MotionModel;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

@Part(
        name = "localizer",
        offers = Capability.LOCALIZATION,
        doc =
                "Only localises in a saved map: near the last pose while there is one, otherwise where the relocaliser finds it.")
final class Localizer implements Tracker {
    private static final double SEARCH_RADIUS_RADIANS = 0.03;
    private static final double REFINE_RADIUS_PIXELS = 3;

    /** An older pose predicts nothing. */
    private static final int MAX_PREDICTION_FRAMES = 5;

    private static final int OBSERVATION_INTERVAL_FRAMES = 4;
    private static final double OBSERVATION_RADIUS_RADIANS = 0.12;

    record Options(
            @Shared
            @Option(value = "p3p", doc = "Poses a frame against the map's landmarks.")
            @Needs(Capability.POSE_FROM_POINTS)
            PoseSolver solver,

            @Option(value = "8", min = 1, max = 200, doc = "How many keyframes' landmarks are sought.")
            int localKeyframes,

            @Option(
                    value = "25",
                    min = 10,
                    max = 10_000,
                    doc = "The fewest inliers of a pose; one with no prediction needs twice as many.")
            int minInliers) {}

    private final Options options;
    private final MapView map;
    private final Matcher matcher;
    private final Relocalizer relocalizer;
    private final CameraModel camera;
    private final MapPoseEstimator estimator;
    private final Function<Frame, Features> extractor;
    private @Nullable MotionModel motion;
    private int posed;

    @Inject
    Localizer(
            Options options,
            MapView map,
            Detector detector,
            Descriptor descriptor,
            Matcher matcher,
            @DefaultPart("place") Relocalizer relocalizer,
            // Named here so that a pipeline without one, in which no frame could be found, is refused.
            LoopDetector unusedDetector,
            CameraModel camera) {
        if (map.keyframeCount() == 0) {
            throw new InputException("tracker 'localizer' needs a saved map with keyframes: give one with --map FILE");
        }
        this.options = options;
        this.map = map;
        this.matcher = matcher;
        this.relocalizer = relocalizer;
        this.camera = camera;
        double radius = SEARCH_RADIUS_RADIANS / camera.pixelAngle();
        estimator = new MapPoseEstimator(matcher, options.solver(), radius, REFINE_RADIUS_PIXELS, options.minInliers());
        extractor = frame -> Features.extract(frame, detector, descriptor, camera);
    }

    @Override
    public Step prepare(Frame frame) {
        Features features = extractor.apply(frame);
        return () -> track(frame, features.bent(map.lensBend()));
    }

    private List<FramePose> track(Frame frame, Features features) {
        if (motion != null && frame.index() - motion.last().frame() <= MAX_PREDICTION_FRAMES) {
            int keyframe = motion.last().keyframe();
            LocalMap local = new LocalMap(map, map.window(keyframe, options.localKeyframes(), 0), camera);
            Optional<LocalMap.Localization> near = estimator.locate(
                    local, features, motion.predict(frame.time()).inverse());
            if (near.isPresent()) {
                FramePose pose = local.poseOnNearest(frame.index(), near.get());
                motion = motion.advance(pose.poseIn(map, keyframe), pose, frame.time());
                return List.of(observed(pose, features));
            }
        }
        Optional<Relocalizer.Location> found =
                relocalizer.relocalize(frame, features, List.of(), 2 * options.minInliers());
        if (found.isEmpty()) {
            return List.of();
        }
        motion = MotionModel.atRest(found.get().pose(), frame.time());
        return List.of(observed(found.get().pose(), features));
    }

    /**
     * Some poses get their keyframe's landmarks as matched by appearance, far and wide, so that the lens can be
     * checked. The inliers would not do: they were chosen to fit the lens in use.
     */
    private FramePose observed(FramePose pose, Features features) {
        if (posed++ % OBSERVATION_INTERVAL_FRAMES != 0) {
            return pose;
        }
        LocalMap own = new LocalMap(map, map.window(pose.keyframe(), 1, 0), camera);
        double radius = OBSERVATION_RADIUS_RADIANS / camera.pixelAngle();
        Matches matches = own.search(pose.keyframeFromCamera().inverse(), features, radius, matcher);
        int[] shown = new int[matches.size()];
        float[] pixels = new float[2 * shown.length];
        for (int m = 0; m < shown.length; m++) {
            shown[m] = featureOf(own.window().landmark(matches.query(m)), pose.keyframe());
            pixels[2 * m] = features.keypoints().x(matches.candidate(m));
            pixels[2 * m + 1] = features.keypoints().y(matches.candidate(m));
        }
        return pose.withObservations(new Observations(shown, pixels));
    }

    private int featureOf(int landmark, int keyframe) {
        int n = 0;
        while (map.observer(landmark, n) != keyframe) {
            n++;
        }
        return map.observedFeature(landmark, n);
    }

    @Override
    public String whyNoMap() {
        return "no frame shows a place of the saved map, or the lens is not the one that is taken for it";
    }
}

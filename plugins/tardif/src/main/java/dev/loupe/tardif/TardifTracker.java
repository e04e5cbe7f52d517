package dev.loupe.tardif;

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
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Tracker;
import dev.loupe.api.track.Initializer;
import dev.loupe.toolkit.tracking.FrameFeatures;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Figure 1 of the paper: tracking, motion estimation and structure computation, each once a frame. */
@Part(
        name = "tardif",
        doc = "Matches each frame to the last keyframe along epipolar lines, and triangulates only at wide angles.")
final class TardifTracker implements Tracker {

    private final TardifOptions options;
    private final Function<Frame, Features> extractor;
    private final PoseSolver solver;
    private final MapStore store;
    private final CameraModel camera;
    private final GuidedMatching matching;
    private final MapInitialization opening;
    private @Nullable Structure structure;
    private int framesLost;

    @Inject
    TardifTracker(
            TardifOptions options,
            Detector detector,
            Descriptor descriptor,
            Matcher matcher,
            @Needs(Capability.POSE_FROM_POINTS) PoseSolver solver,
            @DefaultPart("two-view") Initializer initializer,
            MapStore store,
            CameraModel camera) {
        this.options = options;
        this.solver = solver;
        this.store = store;
        this.camera = camera;
        extractor = frame -> Features.extract(frame, detector, descriptor, camera);
        matching = new GuidedMatching(matcher, camera, options);
        opening = new MapInitialization(
                store, camera, new GuidedMatching(matcher, camera, options), solver, initializer, options);
    }

    @Override
    public Step prepare(Frame frame) {
        FrameFeatures raw = new FrameFeatures(frame, extractor.apply(frame));
        return () -> {
            FrameFeatures view = raw.undistortedFor(store);
            return Optional.ofNullable(structure)
                    .flatMap(map -> follow(map, view))
                    .map(List::of)
                    .orElseGet(() -> seekNewMap(view));
        };
    }

    private Optional<FramePose> follow(Structure map, FrameFeatures view) {
        return matching.pair(store.keyframe(map.keyframe()).features(), view)
                .flatMap(pairing -> pairing.locate(
                                map.pointsFor(pairing.forStructure(camera)), solver, options.minInliers())
                        .map(found -> poseOrKeyframe(map, view, pairing, found)));
    }

    /** Poses the frame relative to the last keyframe, or makes it the next one. */
    private FramePose poseOrKeyframe(Structure map, FrameFeatures view, Pairing pairing, PoseEstimate.Found found) {
        framesLost = 0;
        opening.reset();
        Pose keyframeFromCamera = found.cameraFromReference().inverse();
        if (pairing.motion(options.keyframeShare()) < options.keyframeMotion()) {
            return new FramePose(view.index(), map.keyframe(), keyframeFromCamera, found.inlierCount());
        }
        int next = store.addKeyframe(view.frame(), view.features(), map.keyframe(), keyframeFromCamera);
        map.extend(pairing.forStructure(camera), next);
        return new FramePose(view.index(), next, Pose.IDENTITY, found.inlierCount());
    }

    private List<FramePose> seekNewMap(FrameFeatures view) {
        Optional<MapInitialization.Start> start =
                opening.offer(view, structure == null || ++framesLost > options.patience());
        if (start.isPresent()) {
            structure = start.get().structure();
            framesLost = 0;
        }
        return start.map(MapInitialization.Start::poses).orElse(List.of());
    }

    @Override
    public String whyNoMap() {
        return opening.whyNoMap();
    }
}

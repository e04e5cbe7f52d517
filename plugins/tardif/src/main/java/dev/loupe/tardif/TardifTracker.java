package dev.loupe.tardif;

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
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.plugin.Trace;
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
    private final Trace trace;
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
            CameraModel camera,
            RunContext context) {
        this.options = options;
        trace = context.trace();
        this.solver = solver;
        this.store = store;
        this.camera = camera;
        extractor = frame -> Features.extract(frame, detector, descriptor, camera);
        matching = new GuidedMatching(matcher, camera, options);
        opening = new MapInitialization(store, camera, matcher, solver, initializer, options);
    }

    @Override
    public Step prepare(Frame frame) {
        FrameFeatures raw = new FrameFeatures(frame, extractor.apply(frame));
        return () -> track(raw.undistortedFor(store));
    }

    private List<FramePose> track(FrameFeatures view) {
        Optional<FramePose> followed = structure == null ? Optional.empty() : follow(structure, view);
        if (followed.isPresent()) {
            framesLost = 0;
            trace.note("search", "epipolar matching with the last keyframe");
            opening.reset();
            return List.of(followed.get());
        }
        MapInitialization.Start start = opening.offer(view, structure == null || ++framesLost > options.patience());
        if (start == null) {
            return List.of();
        }
        trace.note("search", "two views, for a new map");
        structure = start.structure();
        framesLost = 0;
        return start.poses();
    }

    /** Poses the frame relative to the last keyframe, or makes it the next one. */
    private Optional<FramePose> follow(Structure map, FrameFeatures view) {
        Pairing pairing =
                matching.pair(store.keyframe(map.keyframe()).features(), view).orElse(null);
        if (pairing == null) {
            return Optional.empty();
        }
        Matches carriers = pairing.forStructure(camera);
        Optional<FramePose> pose =
                pairing.locate(map.keyframe(), map.pointsFor(carriers), solver, options.minInliers());
        if (pose.isEmpty() || pairing.motion(options.keyframeShare()) < options.keyframeMotion()) {
            return pose;
        }
        trace.note("keyframe", "enough features have moved since the last");
        int next = store.addKeyframe(
                view.frame(), view.features(), map.keyframe(), pose.get().keyframeFromCamera());
        map.extend(carriers, next);
        return Optional.of(
                new FramePose(view.index(), next, Pose.IDENTITY, pose.get().inliers()));
    }

    @Override
    public String whyNoMap() {
        return opening.whyNoMap();
    }
}

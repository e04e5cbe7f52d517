package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.DefaultPart;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Mapper;
import dev.loupe.api.slam.Tracker;
import dev.loupe.api.track.Initializer;
import dev.loupe.api.track.KeyframePolicy;
import dev.loupe.api.track.PointTracker;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.opencv.LocalContrast;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The default tracker. It hands each frame to its {@link TrackerState}; {@link Tracking} has the main algorithm. */
@Part(
        name = "flow",
        doc =
                "Follows corners by optical flow; where that fails it matches by descriptor, then across a wide baseline, then relocalises.")
final class FlowTracker implements Tracker {
    /** Texture is averaged over about this many frames. A short look at a bare wall is tracked better as it is. */
    private static final int TEXTURE_FRAMES = 100;

    private final TrackerContext context;
    private final List<FramePose> reported = new ArrayList<>();
    private TrackerState state;
    private double texturedShare;
    private int frames;

    @Inject
    FlowTracker(
            FlowOptions options,
            Detector detector,
            Descriptor descriptor,
            Matcher matcher,
            @Needs(Capability.POSE_FROM_POINTS) PoseSolver solver,
            @DefaultPart("lucas-kanade") PointTracker pointTracker,
            @DefaultPart("inverse-depth") PoseRefiner poseRefiner,
            @DefaultPart("two-view") Initializer initializer,
            @DefaultPart("motion") KeyframePolicy keyframePolicy,
            @DefaultPart("place") Optional<Relocalizer> relocalizer,
            Optional<Mapper> mapper,
            MapStore store,
            CameraModel camera,
            RunContext run) {
        context = new TrackerContext(
                options,
                store,
                new FrameCameras(camera, store, options.followZoom()),
                detector,
                descriptor,
                matcher,
                pointTracker,
                new TrackPoseEstimator(solver, poseRefiner, options.maxError()),
                initializer,
                relocalizer.orElse(null),
                run,
                reported::add);
        state = new Lost(context, new KeyframeInserter(context, store, keyframePolicy, mapper.orElse(null)), null);
    }

    @Override
    public Step prepare(Frame frame) {
        FlowFrame prepared = new FlowFrame(frame, context);
        double texture = context.options().localContrast() ? LocalContrast.texturedShare(frame) : 1;
        return () -> track(prepared, texture);
    }

    private List<FramePose> track(FlowFrame frame, double texture) {
        texturedShare += (texture - texturedShare) / Math.min(++frames, TEXTURE_FRAMES);
        frame.suitTexture(texturedShare);
        reported.clear();
        context.cameras().expect(frame);
        state = state.track(frame);
        reported.replaceAll(pose -> pose.withZoom(context.cameras().zoomAt(pose.frame())));
        return List.copyOf(reported);
    }

    @Override
    public String whyNoMap() {
        return state.whyNoMap();
    }
}

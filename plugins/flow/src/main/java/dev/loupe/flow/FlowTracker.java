package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.DefaultPart;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Mapper;
import dev.loupe.api.slam.Tracker;
import dev.loupe.api.track.Initializer;
import dev.loupe.api.track.KeyframePolicy;
import dev.loupe.api.track.PointTracker;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.toolkit.loop.Gap;
import dev.loupe.toolkit.tracking.KeyframeSchedule;
import jakarta.inject.Inject;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Follows corners by optical flow, and climbs to dearer kinds of matching only where that fails. */
@Part(
        name = "flow",
        doc =
                "Follows corners by optical flow; where that fails it matches by descriptor, then across a wide baseline, then relocalises.")
final class FlowTracker implements Tracker {
    /** A place with no prediction needs so many times the fewest inliers. */
    private static final int RELOCALIZED = 3;

    private final Parts parts;
    private final Ladder ladder;
    private final MapInitialization initialization;
    private final KeyframeSchedule schedule;
    private final KeyframeInserter inserter;
    private final KeyframeReuse reuse;
    private final Optional<Relocalizer> relocalizer;

    /** The frames since the last pose. If no map is found again, a new one starts with them. */
    private final Deque<FlowFrame> unposed = new ArrayDeque<>();

    private @Nullable TrackingState current;
    private int mostCorners;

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
            CameraModel camera) {
        this.relocalizer = relocalizer;
        parts = new Parts(
                options,
                store,
                new Zoom(camera, store, options.followZoom()),
                detector,
                descriptor,
                matcher,
                solver,
                pointTracker,
                poseRefiner);
        schedule = new KeyframeSchedule(
                keyframePolicy,
                new KeyframePolicy.Limits(
                        options.keyframeBaseline(),
                        Math.toRadians(options.keyframeTurn()),
                        options.keyframeShare(),
                        0));
        inserter = new KeyframeInserter(parts, schedule, mapper);
        reuse = new KeyframeReuse(parts);
        ladder = new Ladder(parts, inserter);
        initialization = new MapInitialization(parts, initializer, new PoseEstimation(parts));
    }

    @Override
    public Step prepare(Frame frame) {
        FlowFrame prepared = new FlowFrame(frame, parts);
        return () -> {
            parts.zoom().begin(prepared);
            return track(prepared).stream()
                    .map(pose -> pose.withZoom(parts.zoom().factorAt(pose.frame())))
                    .toList();
        };
    }

    /** The frame's pose, after any earlier ones that are now better known; nothing if it is lost. */
    private List<FramePose> track(FlowFrame frame) {
        TrackingState state = current;
        if (state == null) {
            return waitOrStartMap(frame);
        }
        if (state.hasDepth() && frame.repeats(state.previous)) {
            return List.of(heldPose(state, frame));
        }
        state.refresh(parts.store());
        int reference = state.reference();
        Optional<Estimate> found = ladder.climb(state, frame)
                .filter(estimate -> !isRuledOut(estimate.cameraFromKeyframe().inverse(), state, frame));
        List<FramePose> poses = new ArrayList<>(promotedPose(state, reference, found.isPresent()));
        if (found.isEmpty()) {
            poses.addAll(relocalize(state, frame).orElseGet(() -> waitOrStartMap(frame)));
            return poses;
        }
        Optional<Estimate> firstTranslation =
                state.hasDepth() ? Optional.empty() : initialization.offer(state, frame, found.get(), poses);
        Estimate estimate = firstTranslation.orElse(found.get());
        PoseEstimation.adopt(estimate);
        boolean isKeyframe = firstTranslation.isPresent() || needsKeyframe(state, estimate);
        Optional<FramePose> onOldKeyframe = isKeyframe && state.hasDepth() && firstTranslation.isEmpty()
                ? reuse.instead(state, frame, estimate)
                : Optional.empty();
        onOldKeyframe.ifPresent(any -> schedule.restart());
        poses.add(onOldKeyframe.orElseGet(
                () -> isKeyframe ? inserter.insert(state, frame, estimate) : advance(state, frame, estimate)));
        state.previous = frame;
        state.begun = true;
        unposed.clear();
        return poses;
    }

    /** A frozen video is no halt: the camera will turn up where its speed has taken it meanwhile. */
    private static FramePose heldPose(TrackingState state, FlowFrame frame) {
        FramePose last = state.motion.last();
        return new FramePose(
                frame.index(), last.keyframe(), last.keyframeFromCamera(), last.inliers(), false, last.observations());
    }

    /** The last posed frame again, if the ladder has made it a keyframe, or if it is a map's first and no longer alone. */
    private static List<FramePose> promotedPose(TrackingState state, int oldReference, boolean followed) {
        return (state.begun ? state.reference() != oldReference : followed) ? List.of(state.motion.last()) : List.of();
    }

    private boolean needsKeyframe(TrackingState state, Estimate estimate) {
        if (estimate.rung() == Estimate.Rung.WIDE_BASELINE
                || estimate.followed().size() < 2 * parts.options().minInliers()) {
            return true;
        }
        return state.hasDepth()
                ? schedule.wants(
                        estimate.cameraFromKeyframe(), estimate.followed().size(), 1 / state.inverseRange)
                : estimate.inliers().size() < state.tracksAtKeyframe / 2;
    }

    private static FramePose advance(TrackingState state, FlowFrame frame, Estimate estimate) {
        FramePose pose = estimate.poseOf(frame.index(), state.reference(), !state.hasDepth());
        state.tracks =
                estimate.followed().stream().map(Observation::track).collect(Collectors.toCollection(ArrayList::new));
        state.motion = state.motion.advance(
                pose.keyframeFromCamera(), pose, frame.frame().time());
        return pose;
    }

    private Optional<List<FramePose>> relocalize(TrackingState lost, FlowFrame frame) {
        return relocalizer
                .flatMap(part -> part.relocalize(
                        frame.frame(),
                        frame.cornerFeatures(),
                        List.of(),
                        RELOCALIZED * parts.options().minInliers()))
                .filter(location -> parts.store().mapOf(location.pose().keyframe())
                                != parts.store().mapOf(lost.reference())
                        || !isRuledOut(location.pose().poseIn(parts.store(), lost.reference()), lost, frame))
                .map(location -> {
                    TrackingState state = inserter.resumeAt(frame, location);

                    current = state;
                    unposed.clear();
                    return List.of(state.motion.last());
                });
    }

    /** Frames with texture may have shown a cut, so only those without make a gap. */
    private boolean isRuledOut(Pose keyframeFromCamera, TrackingState state, FlowFrame frame) {
        Frame resumed = unposed.stream()
                .filter(this::hasTexture)
                .findFirst()
                .orElse(frame)
                .frame();
        return !unposed.isEmpty()
                && state.hasDepth()
                && new Gap(parts.store(), state.reference(), resumed.index(), resumed.time())
                        .rulesOut(keyframeFromCamera, frame.frame().time(), 1 / state.inverseRange);
    }

    private boolean hasTexture(FlowFrame frame) {
        return frame.corners().size() >= 3 * parts.options().minInliers();
    }

    private List<FramePose> waitOrStartMap(FlowFrame frame) {
        unposed.add(frame);
        if (current != null
                && current.begun
                && unposed.size() <= parts.options().patience()) {
            return List.of();
        }
        FlowFrame first = unposed.remove();
        mostCorners = Math.max(mostCorners, first.corners().size());
        if (!hasTexture(first)) {
            return List.of();
        }
        current = inserter.startMap(first);
        List<FlowFrame> waiting = List.copyOf(unposed);
        unposed.clear();
        return waiting.stream().flatMap(next -> track(next).stream()).toList();
    }

    @Override
    public String whyNoMap() {
        return current == null
                ? "the frames have too little texture: " + mostCorners + " corners at most"
                : "no two frames in a row have enough in common";
    }
}

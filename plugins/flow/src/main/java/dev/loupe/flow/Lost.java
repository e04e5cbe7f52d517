package dev.loupe.flow;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.toolkit.loop.Gap;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The last frame got no pose, or there is no map yet. Resumes tracking, relocalises, or starts a new map. */
final class Lost implements TrackerState {
    /** The inliers that a pose with no prediction needs, as a multiple of the option {@code minInliers}. */
    static final int RELOCALIZATION_INLIER_FACTOR = 3;

    /** The corners that a frame needs to count as textured, as a multiple of the same. */
    private static final int TEXTURE_CORNER_FACTOR = 3;

    private final TrackerContext context;
    private final KeyframeInserter keyframes;
    private final @Nullable InMap interrupted;

    /** The frames since the last pose. If no map is found again, a new one starts with them. */
    private final Deque<FlowFrame> unposed = new ArrayDeque<>();

    private int mostCorners;

    /** With nothing {@code interrupted}, it is the state before the first frame. */
    Lost(TrackerContext context, KeyframeInserter keyframes, @Nullable InMap interrupted) {
        this.context = context;
        this.keyframes = keyframes;
        this.interrupted = interrupted;
    }

    @Override
    public TrackerState track(FlowFrame frame) {
        if (interrupted == null) {
            return waitOrStartMap(frame);
        }
        if (interrupted instanceof Tracking tracking && tracking.holdIfFrozen(frame)) {
            return this;
        }
        Optional<Estimate> found = interrupted.locate(frame);
        if (found.isPresent() && !isRuledOut(found.get().cameraFromKeyframe().inverse(), interrupted.last, frame)) {
            return interrupted.moveOn(frame, found.get());
        }
        return recover(frame);
    }

    /** For a frame that could not be followed from the last posed one. */
    TrackerState recover(FlowFrame frame) {
        context.cameras().reject(frame);
        Optional<Relocalizer.Location> location = relocalize(frame);
        if (location.isPresent()) {
            context.searching("the relocaliser");
            return new Tracking(context, keyframes, keyframes.insertRelocalized(frame, location.get()));
        }
        return waitOrStartMap(frame);
    }

    private Optional<Relocalizer.Location> relocalize(FlowFrame frame) {
        Relocalizer relocalizer = context.relocalizer();
        if (relocalizer == null || interrupted == null) {
            return Optional.empty();
        }
        MapView map = context.map();
        LastFrame last = interrupted.last;
        int minInliers = RELOCALIZATION_INLIER_FACTOR * context.minInliers();
        return relocalizer
                .relocalize(frame.frame(), frame.cornerFeatures(), List.of(), minInliers)
                .filter(location -> map.mapOf(location.pose().keyframe()) != map.mapOf(last.reference())
                        || !isRuledOut(location.pose().poseIn(map, last.reference()), last, frame));
    }

    /** Whether the motion before the loss contradicts a pose. A textured frame that was lost may follow a cut. */
    private boolean isRuledOut(Pose keyframeFromCamera, LastFrame last, FlowFrame frame) {
        if (unposed.isEmpty() || !last.hasDepth()) {
            return false;
        }
        FlowFrame gapEnd = unposed.stream().filter(this::hasTexture).findFirst().orElse(frame);
        return new Gap(context.map(), last.reference(), gapEnd.index(), gapEnd.time())
                .rulesOut(keyframeFromCamera, frame.time(), 1 / last.sceneInverseRange());
    }

    private TrackerState waitOrStartMap(FlowFrame frame) {
        unposed.add(frame);
        boolean worthWaiting = interrupted instanceof Initializing young ? young.hasPoses() : interrupted != null;
        if (worthWaiting && unposed.size() <= context.options().patience()) {
            return this;
        }
        FlowFrame first = unposed.remove();
        mostCorners = Math.max(mostCorners, first.corners().size());
        if (!hasTexture(first)) {
            return this;
        }
        TrackerState state = new Initializing(context, keyframes, first);
        for (FlowFrame next : unposed) {
            context.cameras().expect(next);
            state = state.track(next);
        }
        return state;
    }

    private boolean hasTexture(FlowFrame frame) {
        return frame.corners().size() >= TEXTURE_CORNER_FACTOR * context.minInliers();
    }

    @Override
    public String whyNoMap() {
        return interrupted == null
                ? "the frames have too little texture: " + mostCorners + " corners at most"
                : interrupted.whyNoMap();
    }
}

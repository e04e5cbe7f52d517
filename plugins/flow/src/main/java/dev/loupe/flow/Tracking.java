package dev.loupe.flow;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.toolkit.LongLens;
import dev.loupe.toolkit.ViewDistance;
import java.util.List;
import java.util.Optional;

/** The map has landmarks, and each frame gets a full pose from the cheapest search that gives a reliable one. */
final class Tracking extends InMap {
    /** A pose by descriptors that has this many landmarks is reliable, whatever share of the tracks agree. */
    private static final int MIN_MATCHED_LANDMARKS = 150;

    /** The longest step against the predicted motion that is believed, in scene ranges or in predicted steps. */
    private static final double MAX_BACKWARD_STEP_IN_RANGES = 0.3;

    private static final double MAX_BACKWARD_STEP_IN_STEPS = 2;

    /** Two poses of a frame are different places beyond this {@link ViewDistance}. */
    private static final double MAX_DRIFT_VIEW_DISTANCE = 0.7;

    /** The same through a long lens, where the rival has this multiple of the landmarks that hold a pose. */
    private static final double MAX_ORBIT_VIEW_DISTANCE = 0.15;

    private static final int ORBIT_RIVAL_FACTOR = 3;

    /** Begins at a frame that has just been posed, and reports that pose. */
    Tracking(TrackerContext context, KeyframeInserter keyframes, LastFrame first) {
        super(context, keyframes, first);
        context.report(first.pose());
    }

    @Override
    public TrackerState track(FlowFrame frame) {
        return holdIfFrozen(frame) ? this : super.track(frame);
    }

    @Override
    Optional<Estimate> locate(FlowFrame frame) {
        last = last.updatedFrom(context.map());
        return trackCheapestFirst(frame)
                .filter(found -> !leapsBackwards(found, frame) && !isOrbitMisjudged(found, frame));
    }

    private Optional<Estimate> trackCheapestFirst(FlowFrame frame) {
        FlowSearch.Result byFlow = trackByFlow(frame);
        if (byFlow.isReliable()) {
            return Optional.of(byFlow.estimate());
        }
        // The motion that the flow has given the camera is as doubtful as its pose.
        context.cameras().expect(frame);
        Optional<FlowSearch.Result> byDescriptors = trackByDescriptors(frame);
        if (byDescriptors.isPresent() && isReliableByDescriptors(byDescriptors.get())) {
            return Optional.of(byDescriptors.get().estimate());
        }
        promoteLastFrame();
        return trackByWideBaseline(frame)
                .or(() -> trackWeakly(frame, byDescriptors.isPresent(), byFlow.isBeyondChance()))
                .filter(found -> !isRefuted(found, frame));
    }

    @Override
    TrackerState accept(FlowFrame frame, Estimate estimate) {
        if (keyframes.isDue(last, estimate)) {
            last = keyframes.reuseOrInsert(last, frame, estimate);
        } else {
            last = last.advancedTo(frame, estimate);
        }
        context.report(last.pose());
        return this;
    }

    /** Gives a frozen video's frame the last pose. The motion model runs on, since the camera has not stopped. */
    boolean holdIfFrozen(FlowFrame frame) {
        if (!FrozenFrames.repeats(frame, last.frame(), last.tracks())) {
            return false;
        }
        context.searching("none: the frame repeats the last");
        context.report(last.pose().withFrame(frame.index()));
        return true;
    }

    private FlowSearch.Result trackByFlow(FlowFrame frame) {
        context.searching("optical flow");
        FlowSearch.Result result = flow.fromPrediction(last, frame);
        CameraModel expected = context.camera();
        boolean zoomed = context.cameras().followFlow(result, last, frame);
        if (zoomed) {
            return flow.fromPrediction(last, frame);
        }
        return context.camera().equals(expected) ? result : flow.again(result, last);
    }

    private Optional<FlowSearch.Result> trackByDescriptors(FlowFrame frame) {
        context.searching("descriptors");
        return new DescriptorSearch(context).locate(last, frame).map(matched -> flow.guidedBy(matched, last, frame));
    }

    private static boolean isReliableByDescriptors(FlowSearch.Result result) {
        return result.isReliable() || result.estimate().landmarkCount() >= MIN_MATCHED_LANDMARKS;
    }

    private Optional<Estimate> trackByWideBaseline(FlowFrame frame) {
        context.searching("wide-baseline matching");
        TrackTable matches = wide.match(last, frame);
        List<Estimate> hypotheses = wide.hypotheses(matches, last, frame);
        Pose unzoomed =
                hypotheses.isEmpty() ? last.predict(frame) : hypotheses.get(0).cameraFromKeyframe();
        if (context.cameras().followSwitch(matches, unzoomed, last, frame)) {
            hypotheses = wide.hypotheses(wide.match(last, frame), last, frame);
        }
        return wide.verifyByFlow(hypotheses, last, frame);
    }

    /** Falls back on a search that gave a weak pose. It runs again, since the reference keyframe may be a new one. */
    private Optional<Estimate> trackWeakly(FlowFrame frame, boolean byDescriptors, boolean byFlow) {
        Optional<FlowSearch.Result> matched = byDescriptors ? trackByDescriptors(frame) : Optional.empty();
        if (matched.isPresent() || !byFlow) {
            return matched.map(FlowSearch.Result::estimate);
        }
        context.searching("optical flow, weakly");
        Estimate flowed = flow.fromPrediction(last, frame).estimate();
        return flowed.inlierCount() >= context.minInliers() ? Optional.of(flowed) : Optional.empty();
    }

    /** A pose that too few landmarks hold to count as a relocalisation may rest on a look-alike, so it is tested. */
    private boolean isRefuted(Estimate found, FlowFrame frame) {
        int minInliers = Math.max(holdingLandmarks(), 2 * found.inlierCount());
        return found.landmarkCount() < holdingLandmarks()
                && (keyframes.scene().contradicts(found, last, frame)
                        || hasRival(found, frame, minInliers, MAX_DRIFT_VIEW_DISTANCE));
    }

    /** Through a long lens, few landmarks fit almost any step round the scene, even the opposite one. */
    private boolean isOrbitMisjudged(Estimate found, FlowFrame frame) {
        return found.landmarkCount() < holdingLandmarks()
                && LongLens.narrowing(context.camera()) < 1
                && hasRival(found, frame, ORBIT_RIVAL_FACTOR * holdingLandmarks(), MAX_ORBIT_VIEW_DISTANCE);
    }

    private int holdingLandmarks() {
        return Lost.RELOCALIZATION_INLIER_FACTOR * context.minInliers();
    }

    /** Whether the relocaliser finds the frame in this map, but farther away than some view distance. */
    private boolean hasRival(Estimate found, FlowFrame frame, int minInliers, double maxViewDistance) {
        Relocalizer relocalizer = context.relocalizer();
        if (relocalizer == null) {
            return false;
        }
        MapView map = context.map();
        Pose fromKeyframe = found.cameraFromKeyframe();
        return relocalizer
                .relocalize(frame.frame(), frame.cornerFeatures(), List.of(), minInliers)
                .map(Relocalizer.Location::pose)
                .filter(rival -> map.mapOf(rival.keyframe()) == map.mapOf(last.reference()))
                .map(rival -> fromKeyframe.times(rival.poseIn(map, last.reference())))
                .filter(gap -> ViewDistance.of(gap, 1 / last.sceneInverseRange()) > maxViewDistance)
                .isPresent();
    }

    /** Such a pose may be a look-alike place. The relocaliser, which asks for more evidence, may still take it. */
    private boolean leapsBackwards(Estimate found, FlowFrame frame) {
        Vec3 expected = stepTo(last.predict(frame));
        double limit = Math.max(MAX_BACKWARD_STEP_IN_RANGES, MAX_BACKWARD_STEP_IN_STEPS * expected.norm());
        return stepTo(found.cameraFromKeyframe()).dot(expected.unit()) < -limit;
    }

    /** From the last frame's position, in scene ranges. */
    private Vec3 stepTo(Pose cameraFromKeyframe) {
        Vec3 from = last.keyframeFromCamera().translation();
        return cameraFromKeyframe.inverse().translation().minus(from).times(last.sceneInverseRange());
    }
}

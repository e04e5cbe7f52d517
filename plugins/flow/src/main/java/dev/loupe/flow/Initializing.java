package dev.loupe.flow;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.track.Initializer;
import dev.loupe.toolkit.LongLens;
import dev.loupe.toolkit.tracking.MotionModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A map's beginning. Frames get an orientation alone, until the initialiser finds a translation. */
final class Initializing extends InMap {
    private static final int MAX_WAITING_FRAMES = 300;

    /** The share of the tracks that must have the initial parallax. */
    private static final double MIN_PARALLAX_SHARE = 1.0 / 6;

    /** Below this share of the tracks that the first waiting frame had, a later frame will be no better. */
    private static final double MIN_SURVIVING_SHARE = 0.65;

    /** The first frame can wait too if the flow has kept this share, as in a video and not in photos. */
    private static final double MIN_FIRST_SURVIVING_SHARE = 0.75;

    /** Bounds the uncertainty of a first range near the epipole: the sine of the ray's angle to the baseline. */
    private static final double MIN_EPIPOLE_SINE = 0.05;

    /** A frame since the reference keyframe, to be posed again once its tracks have ranges. */
    private record WaitingFrame(int index, TrackTable tracks) {}

    private final List<WaitingFrame> waiting = new ArrayList<>();
    private int tracksAtKeyframe;
    private boolean hasPoses;

    /** Starts a map at a frame. Its pose is reported only when a second frame has been measured against it. */
    Initializing(TrackerContext context, KeyframeInserter keyframes, FlowFrame first) {
        super(context, keyframes, keyframes.startMap(first));
        tracksAtKeyframe = last.tracks().size();
    }

    /** Parallax is no error here, so all that was found counts as inliers, for the initialiser to judge. */
    @Override
    Optional<Estimate> locate(FlowFrame frame) {
        last = last.updatedFrom(context.map());
        context.searching("optical flow, before a map has begun");
        FlowSearch.Result turned = flow.rotation(last, frame);
        CameraModel expected = context.camera();
        context.cameras().moveTo(turned.estimate().cameraFromKeyframe(), last, frame);
        turned = context.camera().equals(expected) ? turned : flow.again(turned, last);
        if (turned.isReliable() || isReliableWithParallax(turned)) {
            return Optional.of(turned.withOutliers());
        }
        context.cameras().expect(frame);
        if (promoteLastFrame()) {
            restartWaiting();
        }
        Optional<Estimate> matched = wide.rotation(last, frame);
        matched.ifPresent(found -> context.searching("wide-baseline matching, before a map has begun"));
        if (matched.isPresent() || !turned.isBeyondChance()) {
            return matched;
        }
        // The flow runs again, since the reference keyframe may be a new one.
        return Optional.of(flow.rotation(last, frame).withOutliers());
    }

    /** Whether enough tracks were found, and some motion explains them though a rotation does not. */
    private boolean isReliableWithParallax(FlowSearch.Result turned) {
        if (!turned.areEnough(turned.found().size())) {
            return false;
        }
        if (turned.isBeyondChance()) {
            return true;
        }
        Optional<Estimate> moved = wide.relativePose(turned.found());
        return moved.isPresent() && turned.areEnough(moved.get().inlierCount());
    }

    @Override
    TrackerState accept(FlowFrame frame, Estimate turned) {
        if (!hasPoses) {
            context.report(last.pose());
            hasPoses = true;
        }
        if (context.initializer().initialize(views(turned)) instanceof Initializer.Start start) {
            return startTracking(frame, triangulate(start, turned));
        }
        waiting.add(new WaitingFrame(frame.index(), turned.inliers()));
        if (waiting.size() > MAX_WAITING_FRAMES) {
            waiting.remove(0);
        }
        if (keyframes.isForced(turned) || turned.inlierCount() < tracksAtKeyframe / 2) {
            keyframes.because("half of the tracks are gone, with no parallax yet");
            last = keyframes.insert(last, frame, turned);
            restartWaiting();
        } else {
            last = last.advancedTo(frame, turned);
        }
        context.report(last.pose());
        return this;
    }

    /** False while the map is its first frame alone. */
    boolean hasPoses() {
        return hasPoses;
    }

    /** At a new keyframe, from which the parallax is measured afresh. */
    private void restartWaiting() {
        waiting.clear();
        tracksAtKeyframe = last.tracks().size();
    }

    private Initializer.Views views(Estimate turned) {
        TrackTable pairs = turned.inliers();
        FlowOptions options = context.options();
        // A narrow view cannot hold as much parallax.
        double parallax = Math.toRadians(options.initialParallax()) * Math.sqrt(LongLens.narrowing(context.camera()));
        int minWidePairs = (int) (MIN_PARALLAX_SHARE * pairs.size());
        int minInliers = Math.max((turned.wideBaseline() ? 1 : 2) * options.minInliers(), pairs.size() / 2);
        boolean canWait = waiting.isEmpty()
                ? !turned.wideBaseline() && pairs.size() >= MIN_FIRST_SURVIVING_SHARE * tracksAtKeyframe
                : pairs.size() >= MIN_SURVIVING_SHARE * waiting.get(0).tracks.size();

        List<Vec3> between = bearingsHalfway(pairs);
        return new Initializer.Views(
                pairs.toProblem(), between, options.initialSolver(), parallax, minWidePairs, minInliers, canWait);
    }
    /** Each track's bearing in the middle one of the waiting frames. */
    private List<Vec3> bearingsHalfway(TrackTable tracks) {
        if (waiting.isEmpty()) {
            return List.of();
        }
        TrackTable halfway = waiting.get(waiting.size() / 2).tracks();
        IntIntHashMap rows = halfway.rowsOfFeatures();
        List<Vec3> bearings = new ArrayList<>(tracks.size());
        for (int row = 0; row < tracks.size(); row++) {
            int there = rows.getOrDefault(tracks.feature[row], -1);
            bearings.add(there < 0 ? Vec3.NONE : halfway.bearing(there));
        }
        return bearings;
    }

    /** The initialiser's pose, with a baseline of 1, and its inliers at the ranges that follow from it. */
    private static Estimate triangulate(Initializer.Start start, Estimate turned) {
        Pose cameraFromKeyframe = start.laterFromFirst();
        Vec3 baseline = cameraFromKeyframe.inverse().translation();
        TrackTable inliers = turned.inliers().select(start.inliers()::get);
        for (int row = 0; row < inliers.size(); row++) {
            double sine =
                    Math.max(MIN_EPIPOLE_SINE, baseline.cross(inliers.ray(row)).norm());
            double inverseRange = TrackPoseEstimator.triangulate(cameraFromKeyframe, inliers, row);
            inliers.inverseRange[row] = inverseRange;
            inliers.inverseRangeSigma[row] = inliers.sigma[row] / sine;
        }
        return TrackPoseEstimator.filterRanges(cameraFromKeyframe, inliers).withWideBaseline(turned.wideBaseline());
    }

    private Tracking startTracking(FlowFrame frame, Estimate moved) {
        Keyframe origin = context.map().keyframe(last.reference());
        FramePose first = new FramePose(origin.frame(), origin.id(), Pose.IDENTITY, moved.inlierCount());
        List<FramePose> waited = poseWaiting(moved);
        context.report(first);
        waited.forEach(context::report);

        double[] inverseRanges = Arrays.copyOf(moved.inliers().inverseRange, moved.inlierCount());
        MotionModel motion = MotionModel.atRest(
                waited.isEmpty() ? first : waited.get(0), last.motion().time());
        LastFrame before = new LastFrame(last.frame(), motion, last.tracks(), LandmarkRanges.typical(inverseRanges));
        keyframes.because("there is enough parallax for the first landmarks");
        return new Tracking(context, keyframes, keyframes.insert(before, frame, moved));
    }

    /** Full poses for the waiting frames, newest first, each starting from the one after it. */
    private List<FramePose> poseWaiting(Estimate moved) {
        IntIntHashMap rowWithRange = moved.inliers().rowsOfFeatures();
        List<FramePose> poses = new ArrayList<>();
        Pose later = moved.cameraFromKeyframe();
        for (int n = waiting.size() - 1; n >= 0; n--) {
            TrackTable seen = waiting.get(n).tracks();
            TrackTable ranged = new TrackTable(seen.size());
            for (int row = 0; row < seen.size(); row++) {
                if (rowWithRange.containsKey(seen.feature[row])) {
                    int added = ranged.add(moved.inliers(), rowWithRange.get(seen.feature[row]));
                    ranged.setObservation(added, seen.x[row], seen.y[row], seen.bearing(row));
                }
            }
            Estimate found = context.estimator().refine(later, ranged);
            if (found.inlierCount() >= context.minInliers()) {
                later = found.cameraFromKeyframe();
                poses.add(found.poseOf(waiting.get(n).index(), last.reference(), false));
            }
        }
        return poses;
    }
}

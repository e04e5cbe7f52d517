package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.toolkit.ViewDistance;
import dev.loupe.toolkit.tracking.LocalMap;
import dev.loupe.toolkit.tracking.MapPoseEstimator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Gives the frames that tracking lost another try, against the refined map. */
final class LostFrames {

    /** Two frames are near each other up to this {@link ViewDistance}. */
    private static final double MAX_NEAR_VIEW_DISTANCE = 0.7;

    /** A pose far from the frames on both sides may rest on a look-alike, so it needs this multiple of inliers. */
    private static final int LEAP_INLIER_FACTOR = 2;

    private static final int LOCAL_KEYFRAMES = 8;
    private static final double SEARCH_RADIANS = 0.03;
    private static final double REFINE_PIXELS = 3;

    /** A pose on the camera's way wins with this share of the inliers of one that is off it. */
    private static final double MIN_SHARE_ON_THE_WAY = 0.6;

    private final RefinementContext context;
    private final MapStore store;
    private final Relocalizer relocalizer;
    private final NavigableMap<Integer, FramePose> posed = new TreeMap<>();

    LostFrames(RefinementContext context, Relocalizer relocalizer) {
        this.context = context;
        store = context.store();
        this.relocalizer = relocalizer;
        context.recording().poses().forEach(pose -> posed.put(pose.frame(), pose));
    }

    /** Each gap is closed from both ends. */
    void pose() {
        List<Integer> lost = new ArrayList<>(context.recording().lostFrames());
        lost.sort(Comparator.comparingInt(frame -> beside(frame).stream()
                .mapToInt(other -> Math.abs(other.frame() - frame))
                .min()
                .orElse(0)));
        context.forEach(
                "posing lost frames", lost.size(), n -> pose(context.recording().lostFrame(lost.get(n))));
    }

    /** It is sought first where the frames on either side of it are. */
    private void pose(Frame frame) {
        List<FramePose> beside = beside(frame.index());
        Features features = Features.extract(frame, context.detector(), context.descriptor(), context.runCamera())
                .bent(store.lensBend());
        int minInliers = context.options().minInliers();
        relocalizer
                .relocalize(
                        frame,
                        features,
                        beside.stream().map(FramePose::keyframe).toList(),
                        minInliers)
                .map(Relocalizer.Location::pose)
                .filter(found -> found.inliers() >= LEAP_INLIER_FACTOR * minInliers
                        || beside.stream().anyMatch(other -> areNear(found, other)))
                .map(found -> onTheWay(found, features, beside).orElse(found))
                .ifPresent(found -> {
                    context.recording().place(found);
                    posed.put(frame.index(), found);
                });
    }

    /** The posed frames before and after one, the nearer first. */
    private List<FramePose> beside(int frame) {
        return Stream.of(posed.lowerEntry(frame), posed.higherEntry(frame))
                .filter(Objects::nonNull)
                .map(Map.Entry::getValue)
                .sorted(Comparator.comparingInt(other -> Math.abs(other.frame() - frame)))
                .toList();
    }

    private boolean areNear(FramePose pose, FramePose other) {
        if (!shareMap(pose, other)) {
            return false;
        }
        Pose between = pose.keyframeFromCamera().inverse().times(other.poseIn(store, pose.keyframe()));
        double range = Landmarks.centre(store, pose.keyframe()).norm();
        return ViewDistance.of(between, range) < MAX_NEAR_VIEW_DISTANCE;
    }

    private boolean shareMap(FramePose pose, FramePose other) {
        return store.mapOf(pose.keyframe()) == store.mapOf(other.keyframe());
    }

    /**
     * A row of columns or windows fits as well when it is matched one off. So the frame is sought again at its place
     * on the way between its neighbours, and what is found there counts if it is much nearer to that place.
     */
    private Optional<FramePose> onTheWay(FramePose found, Features features, List<FramePose> beside) {
        if (beside.size() < 2 || !beside.stream().allMatch(other -> shareMap(found, other))) {
            return Optional.empty();
        }
        int keyframe = found.keyframe();
        double share = (double) (found.frame() - beside.get(0).frame())
                / (beside.get(1).frame() - beside.get(0).frame());
        Vec3 expected = beside.get(0)
                .poseIn(store, keyframe)
                .towards(beside.get(1).poseIn(store, keyframe), share)
                .translation();
        CameraModel camera = context.runCamera();
        LocalMap local = new LocalMap(store, store.window(keyframe, LOCAL_KEYFRAMES, 0), camera);
        int minInliers = context.options().minInliers();
        double offTheWay = found.keyframeFromCamera().translation().distanceTo(expected);
        return new MapPoseEstimator(
                        context.matcher(),
                        context.options().solver(),
                        SEARCH_RADIANS / camera.pixelAngle(),
                        REFINE_PIXELS,
                        minInliers / 2)
                .locate(local, features, new Pose(found.keyframeFromCamera().rotation(), expected).inverse())
                .map(rival -> local.poseOf(found.frame(), rival))
                .filter(rival -> rival.inliers() >= Math.max(minInliers, MIN_SHARE_ON_THE_WAY * found.inliers())
                        && rival.keyframeFromCamera().translation().distanceTo(expected) < offTheWay / 2);
    }
}

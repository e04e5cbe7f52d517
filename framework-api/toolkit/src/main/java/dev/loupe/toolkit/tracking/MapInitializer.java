package dev.loupe.toolkit.tracking;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.track.Initializer;
import dev.loupe.toolkit.Triangulation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes the views that have no pose, starts a map from two of them, and then poses the rest. */
public final class MapInitializer {
    private static final int MAX_WAITING_VIEWS = 600;
    private static final double MAX_ERROR_SIGMAS = 2;
    /** The share of the required parallax at which a point is still worth keeping. */
    private static final double MIN_PARALLAX_SHARE = 0.25;

    /**
     * What a new map takes.
     *
     * @param radius how many radians a feature may move in a frame; pi or more is anywhere
     * @param landmarks the least number of landmarks that have the parallax
     * @param parallax in radians
     */
    public record Settings(Matcher matcher, double radius, PoseSolver solver, int landmarks, double parallax) {}

    /** Without its image. */
    private record WaitingView(int frame, Features features) {}

    private final Settings settings;
    private final Initializer initializer;
    private final MapPoseEstimator estimator;
    private final MapStore store;
    private final CameraModel camera;
    private final Deque<WaitingView> waiting = new ArrayDeque<>();
    private @Nullable FeatureTracks tracks;
    private int mostFeatures;
    private int mostMatches;

    /** The estimator poses the views between and before the two. */
    public MapInitializer(
            Settings settings,
            Initializer initializer,
            MapPoseEstimator estimator,
            MapStore store,
            CameraModel camera) {
        this.settings = settings;
        this.initializer = initializer;
        this.estimator = estimator;
        this.store = store;
        this.camera = camera;
    }

    /**
     * Takes the next view. If {@code mayStart} and the views suffice, it starts a map with this view as a keyframe.
     *
     * @return the poses in the new map, this view's last; or none
     */
    public List<FramePose> offer(FrameFeatures view, boolean mayStart) {
        Features features = view.features();
        Matches matches =
                tracks == null ? Matches.NONE : tracks.follow(features, settings.matcher(), settings.radius());
        mostFeatures = Math.max(mostFeatures, features.size());
        mostMatches = Math.max(mostMatches, matches.size());
        if (tracks == null || matches.size() < settings.landmarks()) {
            tracks = new FeatureTracks(view);
        } else if (mayStart && initialize(tracks.first(), view, matches) instanceof Initializer.Start start) {
            return startMap(tracks.first(), view, start.laterFromFirst(), matches.filter(start.inliers()::get));
        }
        if (waiting.size() == MAX_WAITING_VIEWS) {
            waiting.removeFirst();
        }
        features.descriptors().complete();
        waiting.add(new WaitingView(view.index(), features));
        return List.of();
    }

    private Initializer.Outcome initialize(FrameFeatures first, FrameFeatures second, Matches matches) {
        PoseProblem pairs = PoseProblem.ofBearings(matches, first.features(), second.features());
        int minInliers = Math.max(settings.landmarks(), matches.size() / 3);
        return initializer.initialize(new Initializer.Views(
                pairs, List.of(), settings.solver(), settings.parallax(), settings.landmarks(), minInliers, false));
    }

    private List<FramePose> startMap(FrameFeatures first, FrameFeatures second, Pose secondFromFirst, Matches inliers) {
        Pose firstFromSecond = secondFromFirst.inverse();
        int firstId = store.startMap(first.frame(), first.features());
        int secondId = store.addKeyframe(second.frame(), second.features(), firstId, firstFromSecond);
        double minParallax = MIN_PARALLAX_SHARE * settings.parallax();
        int landmarks = 0;
        for (int m = 0; m < inliers.size(); m++) {
            int i = inliers.query(m);
            int j = inliers.candidate(m);
            Optional<Vec3> inSecond = Triangulation.checked(
                    secondFromFirst, first.features(), i, second.features(), j, minParallax, MAX_ERROR_SIGMAS);
            if (inSecond.isPresent()) {
                store.observe(store.addLandmark(firstId, i, firstFromSecond.apply(inSecond.get())), secondId, j);
                landmarks++;
            }
        }
        List<FramePose> poses = poseWaiting(new LocalMap(store, store.window(secondId, 2, 0), camera));
        poses.removeIf(pose -> pose.frame() == first.index());
        poses.add(new FramePose(first.index(), firstId, Pose.IDENTITY, landmarks));
        poses.add(new FramePose(second.index(), secondId, Pose.IDENTITY, landmarks));
        reset();
        return poses;
    }

    /** Newest first, each from where the one after it stood. */
    private List<FramePose> poseWaiting(LocalMap map) {
        List<FramePose> poses = new ArrayList<>();
        Pose cameraFromWindow = Pose.IDENTITY;
        while (!waiting.isEmpty()) {
            WaitingView view = waiting.removeLast();
            Optional<LocalMap.Localization> found = estimator.locate(map, view.features(), cameraFromWindow);
            if (found.isPresent()) {
                cameraFromWindow = found.get().cameraFromWindow();
                poses.add(map.poseOf(view.frame(), found.get()));
            }
        }
        return poses;
    }

    /** Forgets the views so far, for when the old map is found again. */
    public void reset() {
        tracks = null;
        waiting.clear();
    }

    /** A sentence for the user on why no map has started. */
    public String whyNoMap() {
        String needed = " at most, and a map needs " + settings.landmarks();
        if (mostFeatures < settings.landmarks()) {
            return "the frames have too little texture: " + mostFeatures + " features" + needed;
        }
        if (mostMatches < settings.landmarks()) {
            return "no two frames have enough in common: " + mostMatches + " matches" + needed;
        }
        return "there was too little parallax: the camera must move, not only stand or turn";
    }
}

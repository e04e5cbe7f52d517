package dev.loupe.toolkit.tracking;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.toolkit.ViewDistance;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A window's landmarks with a descriptor each, ready to be found in an image. A snapshot, safe on any thread. */
public final class LocalMap {
    /**
     * A camera posed against the local map.
     *
     * @param inliers the local map's landmarks as queries, the image's features as candidates
     */
    public record Localization(Pose cameraFromWindow, Matches inliers) {
        /** The image's feature of each inlier. */
        public int[] features() {
            return IntStream.range(0, inliers.size()).map(inliers::candidate).toArray();
        }
    }

    /** Things move or are in the way, so this share of the landmarks that should be visible may be missing. */
    private static final double MAX_MISSING_SHARE = 0.5;

    private static final double MAX_MISSING_SHARE_BY_APPEARANCE = 0.15;

    private final Window window;
    private final Descriptors descriptors;
    private final CameraModel camera;
    /** The place in the window of the keyframe that lent each landmark its descriptor. */
    private final int[] viewpoints;

    /** Each landmark takes its descriptor from the nearest keyframe of the window's core. */
    public LocalMap(MapView map, Window window, CameraModel camera) {
        this.window = window;
        this.camera = camera;
        IntIntHashMap rank = new IntIntHashMap();
        for (int i = 0; i < window.coreSize(); i++) {
            rank.put(window.keyframe(i), i);
        }
        int[] keyframes = new int[window.landmarkCount()];
        int[] features = new int[window.landmarkCount()];
        for (int i = 0; i < keyframes.length; i++) {
            int landmark = window.landmark(i);
            int best = Integer.MAX_VALUE;
            for (int n = map.observationCount(landmark) - 1; n >= 0 && best > 0; n--) {
                int candidate = rank.getOrDefault(map.observer(landmark, n), Integer.MAX_VALUE);
                if (candidate < best) {
                    best = candidate;
                    keyframes[i] = map.observer(landmark, n);
                    features[i] = map.observedFeature(landmark, n);
                }
            }
        }
        viewpoints = Arrays.stream(keyframes).map(rank::get).toArray();
        IntFunction<Descriptors> rowsOf = id -> map.keyframe(id).features().descriptors();
        descriptors = rowsOf.apply(window.keyframe(0))
                .gather(keyframes.length, i -> rowsOf.apply(keyframes[i]), i -> features[i]);
    }

    public Window window() {
        return window;
    }

    /**
     * Whether a recognised place also shows what should then be visible, and not only some part that looks alike.
     *
     * @param byAppearance whether its appearance is all the evidence, with no measured motion that leads there
     */
    public boolean passesVisibilityCheck(Localization found, Features features, boolean byAppearance) {
        return new Visibility(window, viewpoints, camera).missingShare(found, features)
                <= (byAppearance ? MAX_MISSING_SHARE_BY_APPEARANCE : MAX_MISSING_SHARE);
    }

    /** Matches the landmarks in view to features within {@code pixels} of where a pose projects them. */
    public Matches search(Pose cameraFromWindow, Features features, double pixels, Matcher matcher) {
        return search(landmark -> true, cameraFromWindow, features, pixels, matcher);
    }

    /** The same for some of the landmarks, by their place in the window. */
    public Matches search(
            IntPredicate sought, Pose cameraFromWindow, Features features, double pixels, Matcher matcher) {
        int[] visible = new int[window.landmarkCount()];
        double[] centres = new double[3 * visible.length];
        double[] pixel = new double[2];
        int count = 0;
        for (int i = 0; i < visible.length; i++) {
            Vec3 point = cameraFromWindow.apply(window.point(i));
            if (sought.test(i) && camera.project(point, pixel)) {
                point.unit().store(centres, count);
                visible[count++] = i;
            }
        }
        int[] queries = Arrays.copyOf(visible, count);
        Gate gate = Gate.window(Arrays.copyOf(centres, 3 * count), pixels * camera.pixelAngle());
        return matcher.match(descriptors.select(queries), features, gate).withQueries(query -> queries[query]);
    }

    /** Matches every landmark to any feature, for when the pose is unknown. */
    public Matches searchEverywhere(Features features, Matcher matcher) {
        return matcher.match(descriptors, features, Gate.none());
    }

    /** Turns matches of the window's first keyframe into matches of its landmarks, by their places in the window. */
    public Matches ofLandmarks(MapView map, Matches ofKeyframe) {
        IntIntHashMap partnerOfLandmark = new IntIntHashMap();
        for (int m = 0; m < ofKeyframe.size(); m++) {
            partnerOfLandmark.put(map.landmarkAt(window.keyframe(0), ofKeyframe.query(m)), ofKeyframe.candidate(m));
        }
        return Matches.of(IntStream.range(0, window.landmarkCount())
                .map(i -> partnerOfLandmark.getOrDefault(window.landmark(i), -1))
                .toArray());
    }

    /** The pose that matches give, if at least {@code minInliers} of them agree. */
    public Optional<Localization> locate(
            Matches matches, Features features, Optional<Pose> prior, PoseSolver solver, int minInliers) {
        if (matches.size() < minInliers) {
            return Optional.empty();
        }
        PoseProblem problem = PoseProblem.ofPoints(matches, window::point, features);
        prior.ifPresent(problem::withPrior);
        return solver.solve(problem)
                .withInliers(minInliers)
                .map(pose -> new Localization(pose.cameraFromReference(), matches.filter(pose::isInlier)));
    }

    /** The pose from a new search within {@code pixels} of where a rougher one puts the landmarks. */
    public Optional<Localization> locateNear(
            Pose rough, Features features, double pixels, Matcher matcher, PoseSolver solver, int minInliers) {
        return locate(search(rough, features, pixels, matcher), features, Optional.of(rough), solver, minInliers);
    }

    /** A frame's pose on the window's first keyframe. */
    public FramePose poseOf(int frame, Localization found) {
        Pose windowFromCamera = found.cameraFromWindow().inverse();
        return new FramePose(frame, window.keyframe(0), windowFromCamera, found.inliers.size());
    }

    /** Adds a frame that was posed here as a keyframe that sees the inliers, and returns its pose on that keyframe. */
    public FramePose addKeyframe(MapStore store, Frame frame, Features features, Localization found) {
        int keyframe = store.addKeyframe(frame, features, window.keyframe(0), found.cameraFromWindow.inverse());
        for (int m = 0; m < found.inliers.size(); m++) {
            store.observe(window.landmark(found.inliers.query(m)), keyframe, found.inliers.candidate(m));
        }
        return new FramePose(frame.index(), keyframe, Pose.IDENTITY, found.inliers.size());
    }

    /** The id of each inlier's landmark. */
    public int[] landmarksOf(Localization found) {
        return IntStream.range(0, found.inliers().size())
                .map(m -> window.landmark(found.inliers().query(m)))
                .toArray();
    }

    /** A frame's pose on the keyframe of the core whose view is most like its own. */
    public FramePose poseOnNearest(int frame, Localization found) {
        double range = medianRange(found);
        int nearest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < window.coreSize(); i++) {
            Pose offset =
                    found.cameraFromWindow.times(window.windowFromKeyframe(i).rigid());
            double distance = ViewDistance.of(offset, range);
            if (distance < least) {
                least = distance;
                nearest = i;
            }
        }
        Pose keyframeFromCamera = window.windowFromKeyframe(nearest).inverse().times(found.cameraFromWindow.inverse());
        return new FramePose(frame, window.keyframe(nearest), keyframeFromCamera, found.inliers.size());
    }

    /** The median distance from the camera to its inliers: the size of the scene, in the window's unit. */
    public double medianRange(Localization found) {
        IntFunction<Vec3> inCamera = m -> found.cameraFromWindow.apply(window.point(found.inliers.query(m)));
        return Quantiles.median(found.inliers.size(), m -> inCamera.apply(m).norm());
    }
}

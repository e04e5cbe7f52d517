package dev.loupe.toolkit.calibration;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Observations;
import dev.loupe.toolkit.DepthReversal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Some keyframes of a map with some of their landmarks, for an {@link IntrinsicsFit}. Immutable. */
public final class MapSample {
    /** A mirrored point stays this near: the median range over its own. */
    private static final double MIN_NEARNESS = 0.1;

    /** {@code unit} is the length of its keyframe's unit in the sample; {@code window} is its window's first camera. */
    private record Camera(Keyframe keyframe, double unit, int window) {}

    record Observation(Keyframe keyframe, int camera, int point, int feature) {}

    private final List<Camera> cameras;
    private final List<Observation> observations;
    private final List<Pose> poses;
    private final List<Vec3> points;

    private MapSample(List<Camera> cameras, List<Observation> observations, List<Pose> poses, List<Vec3> points) {
        this.cameras = cameras;
        this.observations = observations;
        this.poses = poses;
        this.points = points;
    }

    /**
     * Each window is a problem of its own, held by its first keyframe.
     *
     * @param minViews how many of a window's keyframes must see a landmark
     * @param perKeyframe landmarks are taken until each keyframe sees this number, or there are no more
     */
    public static MapSample of(MapView map, List<Window> windows, int minViews, int perKeyframe) {
        MapSample sample = new MapSample(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        windows.forEach(window -> sample.add(map, window, minViews, perKeyframe));
        return sample;
    }

    private void add(MapView map, Window window, int minViews, int perKeyframe) {
        int first = cameras.size();
        IntIntHashMap placeOf = addCameras(map, window, false);
        int[] taken = new int[window.keyframeCount()];
        List<Integer> order = IntStream.range(0, window.landmarkCount()).boxed().collect(Collectors.toList());
        Collections.shuffle(order, new Random(0));
        for (int i : order) {
            List<Observation> views = viewsOf(map, window.landmark(i), placeOf, first);
            boolean wanted = views.stream().anyMatch(view -> taken[view.camera() - first] < perKeyframe);
            if (wanted && views.size() >= minViews) {
                views.forEach(view -> taken[view.camera() - first]++);
                observations.addAll(views);
                points.add(window.point(i));
            }
        }
    }

    /**
     * Frames that were posed in a map which is to stay as it is. Each is free, and the keyframes round its own are
     * held, so that a landmark gives way only as far as the map leaves it uncertain. A model gets each frame as a
     * keyframe whose id is the map's next, and whose features have keypoints but no bearings.
     *
     * @param keyframes how many keyframes hold each frame's landmarks
     * @param perFrame the most {@linkplain FramePose#observations observations} that are taken of a frame
     */
    public static MapSample ofFrames(MapView map, List<FramePose> frames, int keyframes, int perFrame) {
        MapSample sample = new MapSample(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        frames.forEach(frame -> sample.addFrame(map, frame, map.window(frame.keyframe(), keyframes, 0), perFrame));
        return sample;
    }

    private void addFrame(MapView map, FramePose frame, Window window, int perFrame) {
        int first = cameras.size();
        IntIntHashMap placeOf = addCameras(map, window, true);
        Keyframe own = asKeyframe(map, frame);
        int camera = cameras.size();
        cameras.add(new Camera(own, 1, first));
        poses.add(frame.keyframeFromCamera().inverse());
        Similarity windowFromWorld = map.worldFromKeyframe(frame.keyframe()).inverse();
        int size = frame.observations().size();
        int count = Math.min(perFrame, size);
        for (int n = 0; n < count; n++) {
            int feature = n * size / count;
            int landmark = map.landmarkAt(frame.keyframe(), frame.observations().feature(feature));
            if (landmark != MapView.NONE) {
                observations.addAll(viewsOf(map, landmark, placeOf, first));
                observations.add(new Observation(own, camera, points.size(), feature));
                points.add(windowFromWorld.apply(map.pointInWorld(landmark)));
            }
        }
    }

    private static Keyframe asKeyframe(MapView map, FramePose frame) {
        Keyframe reference = map.keyframe(frame.keyframe());
        Observations seen = frame.observations();
        Features shown = reference
                .features()
                .select(IntStream.range(0, seen.size()).map(seen::feature).toArray());
        Keypoints.Builder pixels = Keypoints.builder();
        IntStream.range(0, seen.size())
                .forEach(i -> pixels.add(seen.x(i), seen.y(i), shown.keypoints().scale(i), 0));
        Features features = Features.ofRays(pixels.build(), shown.descriptors(), new float[4 * seen.size()]);
        return new Keyframe(map.keyframeCount(), frame.frame(), reference.time(), features);
    }

    /** Returns each keyframe's place in the window. The first is held, or all are. */
    private IntIntHashMap addCameras(MapView map, Window window, boolean holdAll) {
        int first = cameras.size();
        IntIntHashMap placeOf = new IntIntHashMap();
        for (int i = 0; i < window.keyframeCount(); i++) {
            placeOf.put(window.keyframe(i), i);
            double unit = window.windowFromKeyframe(i).scale();
            cameras.add(new Camera(map.keyframe(window.keyframe(i)), unit, holdAll ? first + i : first));
            poses.add(window.cameraFromWindow(i));
        }
        return placeOf;
    }

    /** What the window that begins at camera {@code first} sees of a landmark, as the sample's next point. */
    private List<Observation> viewsOf(MapView map, int landmark, IntIntHashMap placeOf, int first) {
        List<Observation> views = new ArrayList<>();
        for (int n = 0; n < map.observationCount(landmark); n++) {
            int place = placeOf.getOrDefault(map.observer(landmark, n), MapView.NONE);
            if (place != MapView.NONE) {
                Keyframe keyframe = cameras.get(first + place).keyframe;
                views.add(new Observation(keyframe, first + place, points.size(), map.observedFeature(landmark, n)));
            }
        }
        return views;
    }

    public int observationCount() {
        return observations.size();
    }

    public int landmarkCount() {
        return points.size();
    }

    List<Observation> observations() {
        return observations;
    }

    /** In the keyframe's unit. */
    double range(Observation seen) {
        return poses.get(seen.camera()).apply(points.get(seen.point())).norm()
                / cameras.get(seen.camera()).unit();
    }

    /** Its cameras and points, with no observations. */
    BundleProblem unobserved() {
        BundleProblem problem = new BundleProblem();
        for (int i = 0; i < cameras.size(); i++) {
            problem.addCamera(poses.get(i), cameras.get(i).window() == i);
        }
        points.forEach(problem::addPoint);
        return problem;
    }

    /**
     * The mirror image of each window in depth, about the middle of what it sees. Through a long lens the two look
     * nearly alike, so a map may have started as the wrong one.
     */
    public MapSample depthReversed() {
        MapSample copy = copy();
        byWindow().forEach((first, seen) -> reverse(poses.get(first), seen, copy));
        return copy;
    }

    private MapSample copy() {
        return new MapSample(cameras, observations, new ArrayList<>(poses), new ArrayList<>(points));
    }

    private Map<Integer, List<Observation>> byWindow() {
        return observations.stream().collect(Collectors.groupingBy(seen -> cameras.get(seen.camera).window));
    }

    /** The copy's window is in the frame of its reference camera. */
    private void reverse(Pose reference, List<Observation> window, MapSample copy) {
        List<Vec3> seenPoints = window.stream()
                .map(seen -> reference.apply(points.get(seen.point())))
                .toList();
        double range =
                Quantiles.median(seenPoints.size(), i -> seenPoints.get(i).norm());
        Vec3 middle = seenPoints.stream()
                .map(Vec3::unit)
                .reduce(Vec3.ZERO, Vec3::plus)
                .unit()
                .times(range);
        for (int i = 0; i < window.size(); i++) {
            Observation seen = window.get(i);
            Vec3 point = seenPoints.get(i);
            copy.points.set(seen.point(), point.unit().times(range / Math.max(2 - range / point.norm(), MIN_NEARNESS)));
            copy.poses.set(
                    seen.camera(), DepthReversal.of(poses.get(seen.camera()).times(reference.inverse()), middle));
        }
    }

    /** Each window built again from its rays alone. One that cannot be built stays as it is. */
    MapSample rebuilt(Function<Observation, IntrinsicsFit.Ray> rays, PoseSolver twoViewSolver, PoseSolver solver) {
        MapSample copy = copy();
        for (List<Observation> window : byWindow().values()) {
            TrackReconstruction built = new TrackReconstruction(twoViewSolver, solver);
            window.forEach(seen -> built.observe(seen.camera(), seen.point(), rays.apply(seen)));
            if (built.solve()) {
                built.poses().forEach(copy.poses::set);
                built.points().forEach(copy.points::set);
            }
        }
        return copy;
    }

    /** The RMS angle, in radians, by which the cameras turn otherwise in another shape of this sample. */
    public double turnDifference(MapSample other) {
        return Math.sqrt(IntStream.range(0, cameras.size())
                .filter(camera -> cameras.get(camera).window != camera)
                .mapToDouble(camera ->
                        turnOf(camera).times(other.turnOf(camera).inverse()).angle())
                .map(angle -> angle * angle)
                .average()
                .orElse(0));
    }

    private Rotation turnOf(int camera) {
        return poses.get(camera)
                .times(poses.get(cameras.get(camera).window).inverse())
                .rotation();
    }

    MapSample moved(BundleSolution solution) {
        MapSample moved = new MapSample(cameras, observations, new ArrayList<>(), new ArrayList<>());
        IntStream.range(0, poses.size()).forEach(camera -> moved.poses.add(solution.cameraFromWorld(camera)));
        IntStream.range(0, points.size()).forEach(point -> moved.points.add(solution.point(point)));
        return moved;
    }
}

package dev.loupe.toolkit.calibration;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.BundleSolution;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Some keyframes of a map with some of their landmarks, for an {@link IntrinsicsFit}. Immutable. */
public final class MapSample {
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
        IntIntHashMap placeOf = new IntIntHashMap();
        for (int i = 0; i < window.keyframeCount(); i++) {
            placeOf.put(window.keyframe(i), i);
            double unit = window.windowFromKeyframe(i).scale();
            cameras.add(new Camera(map.keyframe(window.keyframe(i)), unit, first));
            poses.add(window.cameraFromWindow(i));
        }
        int[] taken = new int[window.keyframeCount()];
        List<Integer> order = IntStream.range(0, window.landmarkCount()).boxed().collect(Collectors.toList());
        Collections.shuffle(order, new Random(0));
        for (int i : order) {
            int landmark = window.landmark(i);
            List<Observation> views = new ArrayList<>();
            boolean wanted = false;
            for (int n = 0; n < map.observationCount(landmark); n++) {
                int place = placeOf.getOrDefault(map.observer(landmark, n), MapView.NONE);
                if (place != MapView.NONE) {
                    Keyframe keyframe = cameras.get(first + place).keyframe;
                    views.add(
                            new Observation(keyframe, first + place, points.size(), map.observedFeature(landmark, n)));
                    wanted |= taken[place] < perKeyframe;
                }
            }
            if (wanted && views.size() >= minViews) {
                views.forEach(view -> taken[view.camera() - first]++);
                observations.addAll(views);
                points.add(window.point(i));
            }
        }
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
        MapSample mirrored = new MapSample(cameras, observations, new ArrayList<>(poses), new ArrayList<>(points));
        Map<Integer, List<Observation>> byWindow =
                observations.stream().collect(Collectors.groupingBy(seen -> cameras.get(seen.camera).window));
        byWindow.forEach((first, seen) -> mirror(poses.get(first), seen, mirrored));
        return mirrored;
    }

    private void mirror(Pose reference, List<Observation> window, MapSample mirrored) {
        double range = Quantiles.median(window.stream()
                .mapToDouble(seen -> reference.apply(points.get(seen.point())).norm())
                .toArray());
        Vec3 middle = reference.inverse().apply(new Vec3(0, 0, range));
        Vec3 axis = reference.rotation().inverse().apply(new Vec3(0, 0, 1));
        for (Observation seen : window) {
            Vec3 point = reference.apply(points.get(seen.point()));
            double inverseRange = Math.max(2 / range - 1 / point.norm(), 0.1 / range);
            mirrored.points.set(
                    seen.point(), reference.inverse().apply(point.unit().times(1 / inverseRange)));
            Pose pose = poses.get(seen.camera());
            // Two mirrorings, along the two lines of sight, are a turn by twice the angle between them.
            Vec3 sight = pose.apply(middle).unit();
            Vec3 other = pose.rotation().apply(axis);
            Vec3 across = other.cross(sight);
            Vec3 turn = across.times(across.norm() > 0 ? 2 * other.angleTo(sight) / across.norm() : 0);
            Rotation turned = Rotation.exp(turn).times(pose.rotation());
            mirrored.poses.set(
                    seen.camera(), new Pose(turned, pose.apply(middle).minus(turned.apply(middle))));
        }
    }

    MapSample moved(BundleSolution solution) {
        MapSample moved = new MapSample(cameras, observations, new ArrayList<>(), new ArrayList<>());
        IntStream.range(0, poses.size()).forEach(camera -> moved.poses.add(solution.cameraFromWorld(camera)));
        IntStream.range(0, points.size()).forEach(point -> moved.points.add(solution.point(point)));
        return moved;
    }
}

package dev.loupe.testkit;

import dev.loupe.api.camera.LensBend;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.sim.ListSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** An exact map of a drive, revealed keyframe by keyframe. Each has landmarks of its own on the road ahead. */
final class RoadMap implements MapView {
    private static final int POINTS = 40;

    private final List<Similarity> poses;
    private final List<Vec3> points = new ArrayList<>();
    private final List<Keyframe> keyframes = new ArrayList<>();
    private final double metresPerUnit;
    private final Samples samples = new Samples(1);

    RoadMap(List<Pose> route, double metresPerUnit) {
        this.metresPerUnit = metresPerUnit;
        poses = route.stream()
                .map(pose -> pose.scaled(1 / metresPerUnit).toSimilarity())
                .toList();
    }

    void grow() {
        int id = keyframes.size();
        Vec3 centre = poses.get(id).translation();
        List<Vec3> inCamera = new ArrayList<>();
        for (int i = 0; i < POINTS; i++) {
            Vec3 ahead = new Vec3(samples.uniform(-2, 2), 0, samples.uniform(6, 15)).times(1 / metresPerUnit);
            Vec3 point = new Vec3(centre.x(), 0, centre.z()).plus(ahead);
            points.add(point);
            inCamera.add(poses.get(id).inverse().apply(point));
        }
        Features features = Samples.features(inCamera, samples.descriptors(POINTS), Views.CAMERA);
        keyframes.add(new Keyframe(id, id, id / ListSource.RATE, features));
    }

    @Override
    public int keyframeCount() {
        return keyframes.size();
    }

    @Override
    public Keyframe keyframe(int id) {
        return keyframes.get(id);
    }

    @Override
    public LensBend lensBend() {
        return LensBend.NONE;
    }

    @Override
    public int mapOf(int keyframe) {
        return 0;
    }

    @Override
    public boolean isMetric(int keyframe) {
        return false;
    }

    @Override
    public Similarity worldFromKeyframe(int keyframe) {
        return poses.get(keyframe);
    }

    @Override
    public List<Link> links(int keyframe) {
        return IntStream.of(keyframe, keyframe + 1)
                .filter(b -> b > 0 && b < keyframeCount())
                .mapToObj(b -> new Link(b - 1, b, poses.get(b - 1).inverse().times(poses.get(b)), Link.Kind.TRACKED))
                .toList();
    }

    @Override
    public int[] landmarks() {
        return IntStream.range(0, points.size()).toArray();
    }

    @Override
    public boolean hasLandmark(int landmark) {
        return landmark >= 0 && landmark < points.size();
    }

    @Override
    public int landmarkAt(int keyframe, int feature) {
        return keyframe * POINTS + feature;
    }

    @Override
    public Vec3 pointInWorld(int landmark) {
        return points.get(landmark);
    }

    @Override
    public int observationCount(int landmark) {
        return 1;
    }

    @Override
    public int observer(int landmark, int n) {
        return landmark / POINTS;
    }

    @Override
    public int observedFeature(int landmark, int n) {
        return landmark % POINTS;
    }

    @Override
    public int[] neighbourhood(int keyframe, int count) {
        return IntStream.range(0, keyframeCount())
                .boxed()
                .sorted(Comparator.comparingInt(other -> Math.abs(other - keyframe)))
                .limit(count)
                .mapToInt(Integer::intValue)
                .toArray();
    }

    @Override
    public Window window(int reference, int size, int fixedKeyframes) {
        int[] core = neighbourhood(reference, size);
        int[] seen = Arrays.stream(core)
                .flatMap(id -> IntStream.range(id * POINTS, (id + 1) * POINTS))
                .toArray();
        Similarity windowFromWorld = poses.get(reference).inverse();
        double[] places = new double[3 * seen.length];
        IntStream.range(0, seen.length)
                .forEach(i -> windowFromWorld.apply(points.get(seen[i])).store(places, i));
        List<Similarity> inWindow = Arrays.stream(core)
                .mapToObj(poses::get)
                .map(windowFromWorld::times)
                .toList();
        return new Window(0, core, core.length, inWindow, seen, places);
    }
}

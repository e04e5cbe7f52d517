package dev.loupe.toolkit;

import dev.loupe.api.camera.LensBend;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** One map in one frame, with only what the toolkit's steps ask of a store. */
public final class FlatStore implements MapStore {
    private final List<Keyframe> keyframes = new ArrayList<>();
    private final List<Pose> poses = new ArrayList<>();
    private final List<Vec3> points = new ArrayList<>();

    /** For each landmark, its feature by keyframe. */
    private final List<TreeMap<Integer, Integer>> views = new ArrayList<>();

    private final Map<List<Integer>, Integer> landmarkOfFeature = new HashMap<>();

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
        return new Similarity(
                poses.get(keyframe).rotation(), poses.get(keyframe).translation(), 1);
    }

    @Override
    public List<Link> links(int keyframe) {
        return List.of();
    }

    @Override
    public int[] landmarks() {
        return IntStream.range(0, points.size()).filter(this::hasLandmark).toArray();
    }

    @Override
    public boolean hasLandmark(int landmark) {
        return !views.get(landmark).isEmpty();
    }

    @Override
    public int landmarkAt(int keyframe, int feature) {
        return landmarkOfFeature.getOrDefault(List.of(keyframe, feature), NONE);
    }

    @Override
    public Vec3 pointInWorld(int landmark) {
        return points.get(landmark);
    }

    @Override
    public int observationCount(int landmark) {
        return views.get(landmark).size();
    }

    @Override
    public int observer(int landmark, int n) {
        return List.copyOf(views.get(landmark).keySet()).get(n);
    }

    @Override
    public int observedFeature(int landmark, int n) {
        return views.get(landmark).get(observer(landmark, n));
    }

    @Override
    public int[] neighbourhood(int keyframe, int count) {
        return IntStream.range(0, keyframes.size())
                .boxed()
                .sorted(Comparator.comparingInt(id -> Math.abs(id - keyframe)))
                .limit(count)
                .mapToInt(id -> id)
                .toArray();
    }

    @Override
    public Window window(int reference, int size, int fixedKeyframes) {
        int[] core = neighbourhood(reference, size);
        int[] seen = Arrays.stream(landmarks())
                .filter(id -> Arrays.stream(core).anyMatch(views.get(id)::containsKey))
                .toArray();
        Similarity windowFromWorld = worldFromKeyframe(reference).inverse();
        double[] inWindow = new double[3 * seen.length];
        for (int i = 0; i < seen.length; i++) {
            windowFromWorld.apply(points.get(seen[i])).store(inWindow, i);
        }
        return new Window(
                0,
                core,
                core.length,
                Arrays.stream(core)
                        .mapToObj(id -> windowFromWorld.times(worldFromKeyframe(id)))
                        .toList(),
                seen,
                inWindow);
    }

    @Override
    public int startMap(Frame frame, Features features) {
        return addKeyframe(frame, features, NONE, Pose.IDENTITY);
    }

    @Override
    public int addKeyframe(Frame frame, Features features, int parent, Pose parentFromKeyframe) {
        keyframes.add(new Keyframe(keyframes.size(), frame.index(), frame.time(), features));
        poses.add(parent == NONE ? parentFromKeyframe : poses.get(parent).times(parentFromKeyframe));
        return keyframes.size() - 1;
    }

    @Override
    public int addLandmark(int keyframe, int feature, Vec3 pointInKeyframe) {
        points.add(poses.get(keyframe).apply(pointInKeyframe));
        views.add(new TreeMap<>());
        observe(points.size() - 1, keyframe, feature);
        return points.size() - 1;
    }

    @Override
    public boolean observe(int landmark, int keyframe, int feature) {
        if (landmarkAt(keyframe, feature) != NONE || views.get(landmark).putIfAbsent(keyframe, feature) != null) {
            return false;
        }
        landmarkOfFeature.put(List.of(keyframe, feature), landmark);
        return true;
    }

    @Override
    public void forget(int landmark, int keyframe) {
        landmarkOfFeature.remove(List.of(keyframe, views.get(landmark).remove(keyframe)));
    }

    @Override
    public void removeLandmark(int landmark) {
        List.copyOf(views.get(landmark).keySet()).forEach(keyframe -> forget(landmark, keyframe));
    }

    @Override
    public void mergeLandmarks(int kept, int duplicate) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void bendLens(LensBend change) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void link(Link link) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean update(Window refined) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void reposition(Map<Integer, Similarity> worldFromKeyframes) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void firewall(int first) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void rescale(int first, double factor) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void resize(SortedMap<Integer, Double> metresPerUnit) {
        throw new UnsupportedOperationException();
    }
}

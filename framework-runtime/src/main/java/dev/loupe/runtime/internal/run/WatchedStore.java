package dev.loupe.runtime.internal.run;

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
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.BiConsumer;

/** A store that reports the frame of each new keyframe, which a tracker may have held for long. */
record WatchedStore(MapStore store, BiConsumer<Integer, Frame> onKeyframe) implements MapStore {
    @Override
    public int startMap(Frame frame, Features features) {
        int id = store.startMap(frame, features);
        onKeyframe.accept(id, frame);
        return id;
    }

    @Override
    public int addKeyframe(Frame frame, Features features, int parent, Pose parentFromKeyframe) {
        int id = store.addKeyframe(frame, features, parent, parentFromKeyframe);
        onKeyframe.accept(id, frame);
        return id;
    }

    @Override
    public int addLandmark(int keyframe, int feature, Vec3 pointInKeyframe) {
        return store.addLandmark(keyframe, feature, pointInKeyframe);
    }

    @Override
    public boolean observe(int landmark, int keyframe, int feature) {
        return store.observe(landmark, keyframe, feature);
    }

    @Override
    public void forget(int landmark, int keyframe) {
        store.forget(landmark, keyframe);
    }

    @Override
    public void removeLandmark(int landmark) {
        store.removeLandmark(landmark);
    }

    @Override
    public void mergeLandmarks(int kept, int duplicate) {
        store.mergeLandmarks(kept, duplicate);
    }

    @Override
    public void bendLens(LensBend change) {
        store.bendLens(change);
    }

    @Override
    public void link(Link link) {
        store.link(link);
    }

    @Override
    public boolean update(Window refined) {
        return store.update(refined);
    }

    @Override
    public void reposition(Map<Integer, Similarity> worldFromKeyframes) {
        store.reposition(worldFromKeyframes);
    }

    @Override
    public void firewall(int first) {
        store.firewall(first);
    }

    @Override
    public void rescale(int first, double factor) {
        store.rescale(first, factor);
    }

    @Override
    public void resize(SortedMap<Integer, Double> metresPerUnit) {
        store.resize(metresPerUnit);
    }

    @Override
    public int keyframeCount() {
        return store.keyframeCount();
    }

    @Override
    public Keyframe keyframe(int id) {
        return store.keyframe(id);
    }

    @Override
    public LensBend lensBend() {
        return store.lensBend();
    }

    @Override
    public int mapOf(int keyframe) {
        return store.mapOf(keyframe);
    }

    @Override
    public boolean isMetric(int keyframe) {
        return store.isMetric(keyframe);
    }

    @Override
    public Similarity worldFromKeyframe(int keyframe) {
        return store.worldFromKeyframe(keyframe);
    }

    @Override
    public List<Link> links(int keyframe) {
        return store.links(keyframe);
    }

    @Override
    public int[] landmarks() {
        return store.landmarks();
    }

    @Override
    public boolean hasLandmark(int landmark) {
        return store.hasLandmark(landmark);
    }

    @Override
    public int landmarkAt(int keyframe, int feature) {
        return store.landmarkAt(keyframe, feature);
    }

    @Override
    public int[] freeFeatures(int keyframe) {
        return store.freeFeatures(keyframe);
    }

    @Override
    public Vec3 pointInWorld(int landmark) {
        return store.pointInWorld(landmark);
    }

    @Override
    public int observationCount(int landmark) {
        return store.observationCount(landmark);
    }

    @Override
    public int observer(int landmark, int n) {
        return store.observer(landmark, n);
    }

    @Override
    public int observedFeature(int landmark, int n) {
        return store.observedFeature(landmark, n);
    }

    @Override
    public int[] neighbourhood(int keyframe, int count) {
        return store.neighbourhood(keyframe, count);
    }

    @Override
    public Window window(int reference, int size, int rim) {
        return store.window(reference, size, rim);
    }
}

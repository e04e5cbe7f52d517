package dev.loupe.api.map;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.MetricScale;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.IntPredicate;

/**
 * A store that passes every call to another, so that a subclass overrides only what it changes. It gains each new
 * method of {@link MapStore}. The other store is usually held by an option, such as {@code @Option(value = "metric",
 * doc = "...") MapStore inner}. A saved map is restored through the outer store alone.
 */
public abstract class ForwardingMapStore implements MapStore {
    protected ForwardingMapStore() {}

    /** The store that does the work. It is asked for once in every call. */
    protected abstract MapStore delegate();

    @Override
    public boolean addFeatures(int keyframe, Features more) {
        return delegate().addFeatures(keyframe, more);
    }

    @Override
    public int startMap(Frame frame, Features features) {
        return delegate().startMap(frame, features);
    }

    @Override
    public int addKeyframe(Frame frame, Features features, int parent, Pose parentFromKeyframe) {
        return delegate().addKeyframe(frame, features, parent, parentFromKeyframe);
    }

    @Override
    public int addLandmark(int keyframe, int feature, Vec3 pointInKeyframe) {
        return delegate().addLandmark(keyframe, feature, pointInKeyframe);
    }

    @Override
    public boolean observe(int landmark, int keyframe, int feature) {
        return delegate().observe(landmark, keyframe, feature);
    }

    @Override
    public void forget(int landmark, int keyframe) {
        delegate().forget(landmark, keyframe);
    }

    @Override
    public void removeLandmark(int landmark) {
        delegate().removeLandmark(landmark);
    }

    @Override
    public void mergeLandmarks(int kept, int duplicate) {
        delegate().mergeLandmarks(kept, duplicate);
    }

    @Override
    public void bendLens(LensBend change) {
        delegate().bendLens(change);
    }

    @Override
    public boolean bendLens(LensBend change, IntPredicate keyframes) {
        return delegate().bendLens(change, keyframes);
    }

    @Override
    public boolean recalibrate(CameraModel camera) {
        return delegate().recalibrate(camera);
    }

    @Override
    public boolean recalibrate(int keyframe, CameraModel camera, LensBend bend) {
        return delegate().recalibrate(keyframe, camera, bend);
    }

    @Override
    public void link(Link link) {
        delegate().link(link);
    }

    @Override
    public boolean update(Window refined) {
        return delegate().update(refined);
    }

    @Override
    public void reposition(Map<Integer, Similarity> worldFromKeyframes) {
        delegate().reposition(worldFromKeyframes);
    }

    @Override
    public void firewall(int first) {
        delegate().firewall(first);
    }

    @Override
    public void rescale(int first, double factor) {
        delegate().rescale(first, factor);
    }

    @Override
    public void resize(SortedMap<Integer, Double> metresPerUnit) {
        delegate().resize(metresPerUnit);
    }

    @Override
    public int keyframeCount() {
        return delegate().keyframeCount();
    }

    @Override
    public Keyframe keyframe(int id) {
        return delegate().keyframe(id);
    }

    @Override
    public LensBend lensBend() {
        return delegate().lensBend();
    }

    @Override
    public int mapOf(int keyframe) {
        return delegate().mapOf(keyframe);
    }

    @Override
    public boolean isMetric(int keyframe) {
        return delegate().isMetric(keyframe);
    }

    @Override
    public Similarity worldFromKeyframe(int keyframe) {
        return delegate().worldFromKeyframe(keyframe);
    }

    @Override
    public List<Link> links(int keyframe) {
        return delegate().links(keyframe);
    }

    @Override
    public int[] landmarks() {
        return delegate().landmarks();
    }

    @Override
    public boolean hasLandmark(int landmark) {
        return delegate().hasLandmark(landmark);
    }

    @Override
    public int landmarkAt(int keyframe, int feature) {
        return delegate().landmarkAt(keyframe, feature);
    }

    @Override
    public int[] freeFeatures(int keyframe) {
        return delegate().freeFeatures(keyframe);
    }

    @Override
    public Vec3 pointInWorld(int landmark) {
        return delegate().pointInWorld(landmark);
    }

    @Override
    public int observationCount(int landmark) {
        return delegate().observationCount(landmark);
    }

    @Override
    public int observer(int landmark, int n) {
        return delegate().observer(landmark, n);
    }

    @Override
    public int observedFeature(int landmark, int n) {
        return delegate().observedFeature(landmark, n);
    }

    @Override
    public int[] neighbourhood(int keyframe, int count) {
        return delegate().neighbourhood(keyframe, count);
    }

    @Override
    public Window window(int reference, int size, int fixedKeyframes) {
        return delegate().window(reference, size, fixedKeyframes);
    }

    @Override
    public KeyframeCamera cameraOf(int keyframe) {
        return delegate().cameraOf(keyframe);
    }

    @Override
    public void setCorrection(int keyframe, CameraCorrection correction) {
        delegate().setCorrection(keyframe, correction);
    }

    @Override
    public Optional<MetricScale> scaleOf(int keyframe) {
        return delegate().scaleOf(keyframe);
    }

    @Override
    public void setScale(int keyframe, MetricScale scale) {
        delegate().setScale(keyframe, scale);
    }

    @Override
    public void markMetric(int keyframe) {
        delegate().markMetric(keyframe);
    }

    @Override
    public int[] members(int keyframe) {
        return delegate().members(keyframe);
    }

    /** Goes through this store's own {@link #reposition}, so that a subclass sees every move. */
    @Override
    public void transform(int keyframe, Similarity newFromOldWorld) {
        MapStore.super.transform(keyframe, newFromOldWorld);
    }

    @Override
    public double trackedStep(int keyframe) {
        return MapStore.super.trackedStep(keyframe);
    }

    /** False, since only a subclass knows whether what it adds is safe. */
    @Override
    public boolean allowsConcurrentReads() {
        return false;
    }
}

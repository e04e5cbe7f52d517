package dev.loupe.api.map;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.api.telemetry.GpsFix;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.telemetry.ScaleComparison;
import dev.loupe.api.verdict.Reason;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;

/**
 * A store together with what its maps know beyond their geometry: each map's scale and world frame, and each keyframe's
 * camera. The runtime puts every store inside one, so a store implements none of this; a test may do the same.
 */
public final class StatefulMapStore extends ForwardingMapStore {
    /** What a map's world frame means, from least to most. */
    private enum WorldFrame {
        ARBITRARY,
        METRIC,
        LEVEL,
        ON_EARTH
    }

    private final MapStore store;

    /** By the oldest keyframe of their maps. */
    private final Map<Integer, MetricScale> scales = new TreeMap<>();

    private final Map<Integer, KeyframeCamera> cameras = new HashMap<>();

    /** By the keyframe from which each camera was in use. */
    private final NavigableMap<Integer, Integer> cameraIds = new TreeMap<>(Map.of(0, 0));

    private Consumer<Reason> doubts = reason -> {};

    /** Keyframes have a camera with the id 0 and no model until {@link #useCamera} names another. */
    public StatefulMapStore(MapStore store) {
        this.store = store;
        useCamera(KeyframeCamera.of(0, Optional::empty).withBend(store.lensBend()));
    }

    @Override
    protected MapStore delegate() {
        return store;
    }

    /** Names who is told when two maps are joined whose scales disagree. */
    public void reportTo(Consumer<Reason> listener) {
        doubts = listener;
    }

    /** Names the camera of the keyframes that are added from now on. It replaces any other with its id. */
    public void useCamera(KeyframeCamera camera) {
        cameras.put(camera.id(), camera);
        if (camera.id() != cameraIdOf(store.keyframeCount())) {
            cameraIds.put(store.keyframeCount(), camera.id());
        }
    }

    private int cameraIdOf(int keyframe) {
        return requireNonNull(cameraIds.floorEntry(keyframe)).getValue();
    }

    @Override
    public KeyframeCamera cameraOf(int keyframe) {
        return requireNonNull(cameras.get(cameraIdOf(keyframe)));
    }

    @Override
    public void setCorrection(int keyframe, CameraCorrection correction) {
        cameras.put(cameraIdOf(keyframe), cameraOf(keyframe).withCorrection(correction));
    }

    /** Bends only the camera that is in use, if the store can tell keyframes apart. */
    @Override
    public void bendLens(LensBend change) {
        int currentCamera = cameraIdOf(store.keyframeCount());
        boolean onlyOwn = cameras.size() > 1 && store.bendLens(change, id -> cameraIdOf(id) == currentCamera);
        if (!onlyOwn) {
            store.bendLens(change);
        }
        cameras.replaceAll((id, camera) -> onlyOwn && id != currentCamera
                ? camera
                : camera.withBend(camera.bend().plus(change)));
    }

    /** False: the keyframes of one camera share their bend. */
    @Override
    public boolean bendLens(LensBend change, IntPredicate keyframes) {
        return false;
    }

    @Override
    public boolean recalibrate(CameraModel camera) {
        if (!store.recalibrate(camera)) {
            return false;
        }
        cameras.replaceAll((id, old) -> KeyframeCamera.of(id, () -> Optional.of(camera)));
        return true;
    }

    @Override
    public Optional<MetricScale> scaleOf(int keyframe) {
        return Optional.ofNullable(scales.get(store.mapOf(keyframe)));
    }

    @Override
    public void setScale(int keyframe, MetricScale scale) {
        store.markMetric(keyframe);
        scales.put(store.mapOf(keyframe), scale);
    }

    /**
     * A link between two maps joins them in the world frame that means more: a place on Earth, then a vertical, then
     * metres. Of two alike, the older stays, unless their final scales disagree and the younger's stands. The
     * joined map has the GPS fixes of both.
     */
    @Override
    public void link(Link link) {
        int older = store.mapOf(link.a()) <= store.mapOf(link.b()) ? link.a() : link.b();
        int younger = link.other(older);
        if (store.mapOf(older) == store.mapOf(younger)) {
            store.link(link);
            return;
        }
        Link fromOlder = new Link(older, younger, link.into(older), link.kind());
        ScaleComparison conflict = ScaleComparison.atJoin(this, fromOlder)
                .filter(both -> !both.agrees())
                .orElse(null);
        int order = worldFrameOf(younger).compareTo(worldFrameOf(older));
        boolean youngerStays = order > 0 || (order == 0 && conflict != null && favoursYounger(conflict));
        Optional<MetricScale> kept = scaleOf(youngerStays ? younger : older);
        if (conflict != null) {
            ScaleComparison settled = youngerStays ? conflict.swapped() : conflict;
            settled.reason(this, older).ifPresent(doubts);
            kept = kept.map(scale -> scale.withSource(scale.source(), settled.sigma()));
        }
        if (kept.isPresent() && kept.get().origin().isPresent()) {
            GeoPoint origin = kept.get().origin().get();
            List<GpsFix> fixes = new ArrayList<>();
            scaleOf(older).ifPresent(scale -> fixes.addAll(scale.fixesAbout(origin)));
            scaleOf(younger).ifPresent(scale -> fixes.addAll(scale.fixesAbout(origin)));
            kept = Optional.of(kept.get().withOrigin(origin, fixes));
        }
        if (youngerStays) {
            // A store keeps the older map's frame, so that frame is made the younger's first.
            Similarity youngerFromOlderWorld = store.worldFromKeyframe(younger)
                    .times(link.into(younger))
                    .times(store.worldFromKeyframe(older).inverse());
            store.transform(older, youngerFromOlderWorld);
            store.markMetric(older);
        }
        scales.remove(store.mapOf(older));
        scales.remove(store.mapOf(younger));
        store.link(link);
        kept.ifPresent(scale -> scales.put(store.mapOf(older), scale));
    }

    /** A run that is still measuring its scale has no sigma yet, and does not resize the saved map that it finds. */
    private static boolean favoursYounger(ScaleComparison olderFirst) {
        ScaleComparison.Claim chosen = olderFirst.swapped().decided().standing();
        return !chosen.equals(olderFirst.standing()) && !Double.isNaN(chosen.sigma());
    }

    /** Moves all maps that have a place on Earth into the frame of the oldest of them. */
    public void shareOrigin() {
        GeoPoint shared = null;
        for (Map.Entry<Integer, MetricScale> map : scales.entrySet()) {
            MetricScale scale = map.getValue();
            GeoPoint own = scale.origin().orElse(null);
            if (shared == null) {
                shared = own;
            } else if (own != null && !own.equals(shared)) {
                store.transform(map.getKey(), shared.localFrom(own).toSimilarity());
                map.setValue(scale.withOrigin(shared, scale.fixesAbout(shared)));
            }
        }
    }

    private WorldFrame worldFrameOf(int keyframe) {
        MetricScale scale = scales.get(store.mapOf(keyframe));
        if (scale != null && scale.isLevel()) {
            return scale.origin().isPresent() ? WorldFrame.ON_EARTH : WorldFrame.LEVEL;
        }
        return store.isMetric(keyframe) ? WorldFrame.METRIC : WorldFrame.ARBITRARY;
    }

    @Override
    public boolean allowsConcurrentReads() {
        return store.allowsConcurrentReads();
    }
}

package dev.loupe.runtime.internal.map;

import com.google.common.base.Suppliers;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.KeyframeCamera;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.StatefulMapStore;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.runtime.internal.camera.Cameras;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Puts a saved map into a store, through the operations that every store has. */
public final class MapLoader {
    private final MapData data;
    private final List<KeyframeCamera> cameras = new ArrayList<>();

    public MapLoader(MapData data, Cameras maker) {
        this.data = data;
        // Cameras that differ only in their corrections share one model.
        Map<StoredCamera, Supplier<Optional<CameraModel>>> models = new HashMap<>();
        for (StoredCamera camera : data.cameras()) {
            Supplier<Optional<CameraModel>> model =
                    models.computeIfAbsent(camera.uncorrected(), plain -> Suppliers.memoize(() -> plain.model(maker)));
            cameras.add(KeyframeCamera.of(cameras.size(), model)
                    .withBend(camera.bend())
                    .withCorrection(camera.correction()));
        }
    }

    /** For a map that gains no keyframes. */
    public StatefulMapStore fill(MapStore empty) {
        empty.bendLens(data.lensBend());
        return restore(new StatefulMapStore(empty));
    }

    /**
     * For a run that goes on with a camera. If the map has that camera, its corrections go on too.
     *
     * @param next always the same lens, though the run may learn how certain it is
     */
    public StatefulMapStore fill(MapStore empty, Supplier<CameraModel> next) {
        KeyframeCamera own = KeyframeCamera.of(cameras.size(), () -> Optional.of(next.get()));
        StoredCamera plain = StoredCamera.of(next.get()).uncorrected();
        for (MapData.Entry entry : data.keyframes()) {
            if (data.cameras().get(entry.camera()).uncorrected().equals(plain)) {
                KeyframeCamera saved = cameras.get(entry.camera());
                own = KeyframeCamera.of(saved.id(), () -> Optional.of(next.get()))
                        .withBend(saved.bend())
                        .withCorrection(saved.correction());
            }
        }
        empty.bendLens(own.bend());
        StatefulMapStore store = restore(new StatefulMapStore(empty));
        store.useCamera(own);
        return store;
    }

    private StatefulMapStore restore(StatefulMapStore store) {
        List<Link> closing = restoreKeyframes(store);
        for (MapData.Entry entry : data.keyframes()) {
            if (entry.metric()) {
                store.markMetric(entry.keyframe().id());
            }
        }
        data.scales().forEach(store::setScale);
        // Added last, these keep their own measurement where it differs from the world poses.
        closing.forEach(store::link);
        restoreLandmarks(store);
        return store;
    }

    /** Links them by a spanning tree, and returns the other links. */
    private List<Link> restoreKeyframes(StatefulMapStore store) {
        Map<Integer, List<Link>> linksUpTo =
                data.links().stream().collect(Collectors.groupingBy(link -> Math.max(link.a(), link.b())));
        Map<StoredCamera, Image> blanks = new HashMap<>();
        Map<Integer, Similarity> poses = new TreeMap<>();
        List<Link> closing = new ArrayList<>();
        for (MapData.Entry entry : data.keyframes()) {
            Keyframe keyframe = entry.keyframe();
            Image blank = blanks.computeIfAbsent(
                    data.cameras().get(entry.camera()).uncorrected(),
                    camera -> Image.of(new byte[camera.width() * camera.height()], camera.width(), camera.height()));
            store.useCamera(cameras.get(entry.camera()));
            int id = store.startMap(new Frame(keyframe.frame(), keyframe.time(), blank), keyframe.features());
            poses.put(id, entry.worldFromKeyframe());
            for (Link link : linksUpTo.getOrDefault(id, List.of())) {
                if (store.mapOf(link.a()) == store.mapOf(link.b())) {
                    closing.add(link);
                } else {
                    store.link(link);
                }
            }
        }
        store.reposition(poses);
        return closing;
    }

    private void restoreLandmarks(MapStore store) {
        int[] idOf = new int[data.points().length / 3];
        Arrays.fill(idOf, MapView.NONE);
        for (MapData.Entry entry : data.keyframes()) {
            Similarity keyframeFromWorld = entry.worldFromKeyframe().inverse();
            for (int feature = 0; feature < entry.landmarks().length; feature++) {
                int number = entry.landmarks()[feature];
                if (number != MapView.NONE && idOf[number] == MapView.NONE) {
                    idOf[number] = store.addLandmark(
                            entry.keyframe().id(), feature, keyframeFromWorld.apply(Vec3.at(data.points(), number)));
                } else if (number != MapView.NONE) {
                    store.observe(idOf[number], entry.keyframe().id(), feature);
                }
            }
        }
    }
}

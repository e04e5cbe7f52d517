package dev.loupe.runtime.internal.map;

import dev.loupe.api.camera.LensBend;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.KeyframePicture;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.telemetry.MetricScale;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * A whole map, apart from any store. Immutable, so it can be written while the run goes on.
 *
 * @param points an x, y, z triple in the world frame for each landmark, numbered from 0
 */
public record MapData(
        Making making,
        List<StoredCamera> cameras,
        List<Entry> keyframes,
        double[] points,
        List<Link> links,
        LensBend lensBend) {
    /**
     * How a map was made.
     *
     * @param descriptor the type and options of the pipeline's descriptor
     * @param scales by the oldest keyframe of their maps
     */
    public record Making(
            String pipeline,
            Map<String, String> descriptor,
            OptionalDouble cameraHeight,
            Optional<LoopModel> loopModel,
            List<Recording> recordings,
            List<StoredFrames> runs,
            Map<Integer, MetricScale> scales) {
        public Making withScales(Map<Integer, MetricScale> value) {
            return new Making(pipeline, descriptor, cameraHeight, loopModel, recordings, runs, value);
        }
    }

    /** What the loop detector of some type had learnt. */
    public record LoopModel(String detector, OutputFolder.Content<OutputStream> content) {
        public byte[] bytes() {
            try {
                ByteArrayOutputStream out = new ByteArrayOutputStream();
                content.writeTo(out);
                return out.toByteArray();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /**
     * A keyframe with all that belongs to it.
     *
     * @param landmarks the landmark of each feature, or NONE
     */
    public record Entry(
            Keyframe keyframe,
            int camera,
            Similarity worldFromKeyframe,
            boolean metric,
            int[] landmarks,
            Optional<Supplier<KeyframePicture>> picture) {}

    static MapData of(MapView map, Making making, KeyframeImages images) {
        int[] ids = map.landmarks();
        int[] numberOf = new int[ids.length == 0 ? 0 : ids[ids.length - 1] + 1];
        double[] points = new double[3 * ids.length];
        for (int i = 0; i < ids.length; i++) {
            numberOf[ids[i]] = i;
            map.pointInWorld(ids[i]).store(points, i);
        }
        List<Entry> entries = new ArrayList<>();
        List<Link> links = new ArrayList<>();
        for (int id = 0; id < map.keyframeCount(); id++) {
            int[] landmarks = new int[map.keyframe(id).features().size()];
            for (int feature = 0; feature < landmarks.length; feature++) {
                int landmark = map.landmarkAt(id, feature);
                landmarks[feature] = landmark == MapView.NONE ? landmark : numberOf[landmark];
            }
            entries.add(new Entry(
                    map.keyframe(id),
                    images.cameraOf(id),
                    map.worldFromKeyframe(id),
                    map.isMetric(id),
                    landmarks,
                    images.stored(id)));
            for (Link link : map.links(id)) {
                if (link.other(id) < id) {
                    links.add(link);
                }
            }
        }
        return new MapData(making, images.cameras(), entries, points, links, map.lensBend());
    }

    /** Fills an empty store through the operations that every store has. */
    public void restore(MapStore store, LensBend distortion) {
        store.bendLens(distortion);
        Image none = Image.of(new byte[1], 1, 1);
        Map<Integer, List<Link>> linksUpTo =
                links.stream().collect(Collectors.groupingBy(link -> Math.max(link.a(), link.b())));
        Map<Integer, Similarity> poses = new TreeMap<>();
        List<Link> closing = new ArrayList<>();
        for (Entry entry : keyframes) {
            int id = store.startMap(
                    new Frame(entry.keyframe().frame(), entry.keyframe().time(), none),
                    entry.keyframe().features());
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
        for (int id = keyframes.size() - 1; id >= 0; id--) {
            if (keyframes.get(id).metric() && !store.isMetric(id)) {
                store.resize(new TreeMap<>(
                        Map.of(id, keyframes.get(id).worldFromKeyframe().scale())));
            }
        }
        // Added last, these keep their own measurement where it differs from the world poses.
        closing.forEach(store::link);
        restoreLandmarks(store);
    }

    private void restoreLandmarks(MapStore store) {
        int[] idOf = new int[points.length / 3];
        Arrays.fill(idOf, MapView.NONE);
        for (Entry entry : keyframes) {
            Similarity keyframeFromWorld = entry.worldFromKeyframe().inverse();
            for (int feature = 0; feature < entry.landmarks().length; feature++) {
                int number = entry.landmarks()[feature];
                if (number != MapView.NONE && idOf[number] == MapView.NONE) {
                    idOf[number] = store.addLandmark(
                            entry.keyframe().id(), feature, keyframeFromWorld.apply(Vec3.at(points, number)));
                } else if (number != MapView.NONE) {
                    store.observe(idOf[number], entry.keyframe().id(), feature);
                }
            }
        }
    }
}

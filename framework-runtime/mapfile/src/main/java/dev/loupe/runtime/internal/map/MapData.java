package dev.loupe.runtime.internal.map;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.camera.LensBend;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.KeyframeCamera;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.output.KeyframePicture;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.telemetry.MetricScale;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * A whole map, apart from any store. Immutable, so it can be written while the run goes on.
 *
 * @param points an x, y, z triple in the world frame for each landmark, numbered from 0
 * @param scales by the oldest keyframe of their maps
 */
public record MapData(
        Making making,
        List<StoredCamera> cameras,
        List<Entry> keyframes,
        double[] points,
        List<Link> links,
        Map<Integer, MetricScale> scales) {
    public static final MapData EMPTY = new MapData(
            new Making("", Map.of(), OptionalDouble.empty(), Optional.empty(), List.of(), Optional.empty()),
            List.of(),
            List.of(),
            new double[0],
            List.of(),
            Map.of());

    /**
     * How a map was made.
     *
     * @param descriptor the type and options of the pipeline's descriptor
     * @param verdict empty in a map that an older Loupe has saved
     */
    public record Making(
            String pipeline,
            Map<String, String> descriptor,
            OptionalDouble cameraHeight,
            Optional<LoopModel> loopModel,
            List<StoredFrames> runs,
            Optional<StoredVerdict> verdict) {
        public Making withVerdict(StoredVerdict value) {
            return new Making(pipeline, descriptor, cameraHeight, loopModel, runs, Optional.of(value));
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

    /** That of the last keyframe. */
    public StoredCamera lastCamera() {
        return cameras.get(keyframes.get(keyframes.size() - 1).camera());
    }

    /** That of the last keyframe's camera. */
    public LensBend lensBend() {
        return keyframes.isEmpty() ? LensBend.NONE : lastCamera().bend();
    }

    /** Whether its cameras differ in their corrections at most. */
    public boolean hasOneCalibration() {
        return cameras.stream().map(StoredCamera::uncorrected).distinct().count() == 1;
    }

    /**
     * A store's content. Must be called on the thread that may read the map.
     *
     * @param saved the cameras that it was loaded with. They are not described anew, which would need their plugins
     */
    static MapData of(MapView map, Making making, List<StoredCamera> saved, KeyframeImages images) {
        int[] ids = map.landmarks();
        int[] numberOf = new int[ids.length == 0 ? 0 : ids[ids.length - 1] + 1];
        double[] points = new double[3 * ids.length];
        for (int i = 0; i < ids.length; i++) {
            numberOf[ids[i]] = i;
            map.pointInWorld(ids[i]).store(points, i);
        }
        List<Entry> entries = new ArrayList<>();
        List<Link> links = new ArrayList<>();
        List<StoredCamera> cameras = new ArrayList<>();
        Map<Integer, Integer> cameraNumbers = new HashMap<>();
        Map<Integer, MetricScale> scales = new TreeMap<>();
        for (int id = 0; id < map.keyframeCount(); id++) {
            KeyframeCamera camera = map.cameraOf(id);
            if (cameraNumbers.putIfAbsent(camera.id(), cameras.size()) == null) {
                StoredCamera described = camera.id() < saved.size()
                        ? saved.get(camera.id())
                        : StoredCamera.of(camera.model().orElseThrow());
                cameras.add(described.corrected(camera.bend(), camera.correction()));
            }
            if (map.mapOf(id) == id && map.scaleOf(id).isPresent()) {
                scales.put(id, map.scaleOf(id).get());
            }
            int[] landmarks = new int[map.keyframe(id).features().size()];
            for (int feature = 0; feature < landmarks.length; feature++) {
                int landmark = map.landmarkAt(id, feature);
                landmarks[feature] = landmark == MapView.NONE ? landmark : numberOf[landmark];
            }
            entries.add(new Entry(
                    map.keyframe(id),
                    requireNonNull(cameraNumbers.get(camera.id())),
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
        return new MapData(making, cameras, entries, points, links, scales);
    }
}

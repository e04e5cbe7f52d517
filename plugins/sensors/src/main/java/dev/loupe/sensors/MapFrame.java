package dev.loupe.sensors;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.telemetry.MetricScale;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** One map's world frame and unit, which a corrector may change. {@code map} is its oldest keyframe. */
record MapFrame(MapStore store, ScaleCorrector.Recording recording, int map) {
    /** The maps that have posed frames, the one with the most first, and then the others. */
    static List<MapFrame> all(MapStore store, ScaleCorrector.Recording recording) {
        Map<Integer, Integer> frames = new HashMap<>();
        recording.poses().forEach(pose -> frames.merge(store.mapOf(pose.keyframe()), 1, Integer::sum));
        return IntStream.range(0, store.keyframeCount())
                .filter(id -> store.mapOf(id) == id)
                .boxed()
                .sorted(Comparator.comparingInt(id -> -frames.getOrDefault(id, 0)))
                .map(id -> new MapFrame(store, recording, id))
                .toList();
    }

    /** Those with frames, except a saved map that has its metres already: new frames take them from it. */
    static List<MapFrame> toMeasure(MapStore store, ScaleCorrector.Recording recording) {
        return all(store, recording).stream()
                .filter(frame -> frame.path().size() > 1
                        && (frame.map >= recording.firstKeyframe() || !store.isMetric(frame.map)))
                .toList();
    }

    /** As the map stands now. */
    CameraPath path() {
        List<FramePose> poses = recording.poses().stream()
                .filter(pose -> store.mapOf(pose.keyframe()) == map)
                .toList();
        return new CameraPath(
                store, poses, poses.stream().mapToDouble(recording::timeOf).toArray());
    }

    int[] keyframes() {
        return store.members(map);
    }

    Optional<MetricScale> scale() {
        return recording.scaleOf(map);
    }

    /** Whether the map has a scale already that is more certain than this. */
    boolean hasScaleWithin(double sigma) {
        return scale().filter(known -> known.sigma() < sigma).isPresent();
    }

    /** What has been stated so far, with a new source of the scale. */
    MetricScale scaleFrom(String source, double sigma) {
        return scale().map(known -> known.withSource(source, sigma)).orElse(MetricScale.of(source, sigma));
    }

    void state(MetricScale scale) {
        recording.state(map, scale);
    }

    /** Moves the whole map into a frame whose unit is the metre. */
    void moveTo(Similarity metricFromWorld) {
        store.transform(map, metricFromWorld);
        store.markMetric(map);
    }

    /** Names the map in a warning, if there are several. */
    String name() {
        boolean alone = IntStream.range(0, store.keyframeCount()).allMatch(id -> store.mapOf(id) == map);
        return alone
                ? "the map"
                : "the map that begins at frame " + store.keyframe(map).frame();
    }

    /** The warning that a sensor has given no scale. */
    String unmeasured(String reason) {
        return reason + ", so " + name()
                + (store.isMetric(map) ? " keeps the scale that it had" : " stays at an arbitrary scale");
    }
}

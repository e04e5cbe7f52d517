package dev.loupe.sensors;

import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.slam.ScaleEstimate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A corrector that waits for the refined map, whose shape is then at its best. */
abstract class SensorCorrector implements ScaleCorrector {
    final MapStore store;
    final RunContext context;

    SensorCorrector(MapStore store, RunContext context) {
        this.store = store;
        this.context = context;
    }

    @Override
    public final Optional<ScaleEstimate> estimate(Frame frame, FramePose pose) {
        return Optional.empty();
    }

    /** The one with the most posed frames comes first. */
    List<MapFrame> maps(Recording recording) {
        Map<Integer, Integer> frames = new HashMap<>();
        recording.poses().forEach(pose -> frames.merge(store.mapOf(pose.keyframe()), 1, Integer::sum));
        return IntStream.range(0, store.keyframeCount())
                .filter(id -> store.mapOf(id) == id)
                .boxed()
                .sorted(Comparator.comparingInt(id -> -frames.getOrDefault(id, 0)))
                .map(id -> new MapFrame(store, context, recording, id))
                .toList();
    }

    List<MapFrame> mapsToMeasure(Recording recording) {
        return maps(recording).stream().filter(frame -> frame.path().size() > 1).toList();
    }
}

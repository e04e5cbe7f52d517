package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.KeyframePicture;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.slam.Loop;
import dev.loupe.runtime.internal.io.Cameras;
import dev.loupe.runtime.internal.map.Album;
import dev.loupe.runtime.internal.map.MapData;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The runtime's {@link RunResult}, which also knows what a saved map needs. */
public record Result(
        List<FrameResult> frames,
        MapView map,
        List<Integer> maps,
        List<Loop> loops,
        Map<String, Double> stageSeconds,
        List<String> warnings,
        String pipeline,
        int firstKeyframe,
        Album album,
        Supplier<MapData.Making> making)
        implements RunResult {
    /** A saved map as a result with no frames. */
    public static Result of(MapData data, MapStore empty, Cameras cameras) {
        data.restore(empty, data.lensBend());
        List<Integer> maps =
                Ledger.bySize(IntStream.range(0, empty.keyframeCount()).map(empty::mapOf));
        List<Loop> loops = data.links().stream()
                .filter(link -> link.kind() == Link.Kind.LOOP)
                .map(link -> new Loop(link.b(), link.a()))
                .toList();
        return new Result(
                List.of(),
                empty,
                maps,
                loops,
                Map.of(),
                List.of(),
                data.making().pipeline(),
                empty.keyframeCount(),
                new Album(Optional.of(data), Optional.empty(), cameras),
                data::making);
    }

    @Override
    public boolean isMetric() {
        return maps.stream().limit(1).anyMatch(map::isMetric);
    }

    @Override
    public Optional<CameraModel> camera(int keyframe) {
        return album.camera(keyframe);
    }

    @Override
    public Optional<KeyframePicture> picture(int keyframe) {
        return album.picture(keyframe);
    }

    public MapData snapshot() {
        return album.snapshot(map, making.get());
    }
}

package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.output.CameraReport;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.KeyframePicture;
import dev.loupe.api.output.PartUse;
import dev.loupe.api.output.PointCloud;
import dev.loupe.api.output.PosedImage;
import dev.loupe.api.output.RecordingResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.output.TrackingBreak;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.export.ImageSelection;
import dev.loupe.runtime.internal.map.KeyframeImages;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.MapLoader;
import dev.loupe.runtime.internal.map.Recording;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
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
        KeyframeImages images,
        Supplier<MapData.Making> making,
        Map<String, PartUse> parts,
        List<TrackingBreak> breaks,
        Optional<CameraReport> calibration,
        Map<Integer, MetricScale> scales,
        List<RecordingResult> recordings,
        ImageSelection selection,
        AtomicReference<Optional<PointCloud>> cloud)
        implements RunResult {
    /** A saved map as a result with no frames. */
    public static Result of(MapData data, MapStore empty, Cameras cameras) {
        MapView map = new MapLoader(data, cameras).fill(empty);
        return new Result(
                List.of(),
                map,
                mapsOf(map),
                loopsOf(map),
                Map.of(),
                List.of(),
                data.making().pipeline(),
                map.keyframeCount(),
                new KeyframeImages(data),
                data::making,
                Map.of(),
                List.of(),
                Optional.empty(),
                scalesOf(map, map.keyframeCount(), "none"),
                List.of(),
                ImageSelection.usual(cameras),
                new AtomicReference<>(Optional.empty()));
    }

    /** Of each metric map. One of which nothing was stated gets its likely source, and no sigma. */
    static Map<Integer, MetricScale> scalesOf(MapView map, int firstKeyframe, String corrector) {
        Map<Integer, MetricScale> scales = new TreeMap<>();
        for (int id = 0; id < map.keyframeCount(); id++) {
            if (map.mapOf(id) == id && map.isMetric(id)) {
                scales.put(
                        id,
                        map.scaleOf(id)
                                .orElse(MetricScale.of(id < firstKeyframe ? "saved map" : corrector, Double.NaN)));
            }
        }
        return scales;
    }

    private static List<Integer> mapsOf(MapView map) {
        return FrameLog.bySize(IntStream.range(0, map.keyframeCount()).map(map::mapOf));
    }

    static List<Loop> loopsOf(MapView map) {
        return IntStream.range(0, map.keyframeCount())
                .boxed()
                .flatMap(id -> map.links(id).stream().filter(link -> link.kind() == Link.Kind.LOOP && link.b() == id))
                .map(link -> new Loop(link.b(), link.a()))
                .toList();
    }

    /** This result with a frame for each keyframe, which is all that a saved map knows of its recordings. */
    Result ofKeyframes() {
        List<Integer> bySize = mapsOf(map);
        List<FrameResult> rows = IntStream.range(0, map.keyframeCount())
                .<FrameResult>mapToObj(id -> {
                    Keyframe keyframe = map.keyframe(id);
                    return new FrameLog.Row(
                            keyframe.frame(),
                            keyframe.time(),
                            FrameStatus.TRACKED,
                            1 + bySize.indexOf(map.mapOf(id)),
                            true,
                            keyframe.features().size() - map.freeFeatures(id).length,
                            0,
                            Optional.of(map.worldFromKeyframe(id).rigid()),
                            Optional.empty());
                })
                .toList();
        return with(rows, bySize, loopsOf(map), calibration, List.of());
    }

    /** With several cameras, no one calibration is the result's. */
    Result merged(MergedFrames merged, boolean oneCamera) {
        return with(
                merged.frames(),
                merged.maps(),
                merged.loops(),
                calibration.filter(any -> oneCamera),
                merged.recordings());
    }

    private Result with(
            List<FrameResult> rows,
            List<Integer> bySize,
            List<Loop> closed,
            Optional<CameraReport> camera,
            List<RecordingResult> recorded) {
        return new Result(
                rows,
                map,
                bySize,
                closed,
                stageSeconds,
                warnings,
                pipeline,
                0,
                images,
                making,
                parts,
                List.of(),
                camera,
                scales,
                recorded,
                selection,
                new AtomicReference<>(Optional.empty()));
    }

    @Override
    public boolean isMetric() {
        return maps.stream().limit(1).anyMatch(map::isMetric);
    }

    @Override
    public Optional<MetricScale> scale(int number) {
        return number < 1 || number > maps.size()
                ? Optional.empty()
                : Optional.ofNullable(scales.get(maps.get(number - 1)));
    }

    @Override
    public Optional<CameraModel> camera(int keyframe) {
        return map.cameraOf(keyframe).model();
    }

    @Override
    public Optional<KeyframePicture> picture(int keyframe) {
        return images.picture(keyframe);
    }

    @Override
    public Optional<Image> mask(int keyframe) {
        return images.mask(keyframe);
    }

    @Override
    public void posedImages(Consumer<PosedImage> taker) {
        selection.each(this, Recording.of(making.get().runs(), map), taker);
    }

    @Override
    public PointCloud points() {
        return cloud.updateAndGet(known -> known.or(() -> Optional.of(new PointCloud(this))))
                .orElseThrow();
    }

    public Result selecting(ImageSelection other) {
        return new Result(
                frames,
                map,
                maps,
                loops,
                stageSeconds,
                warnings,
                pipeline,
                firstKeyframe,
                images,
                making,
                parts,
                breaks,
                calibration,
                scales,
                recordings,
                other,
                cloud);
    }

    public MapData snapshot() {
        return images.snapshot(map, making.get());
    }
}

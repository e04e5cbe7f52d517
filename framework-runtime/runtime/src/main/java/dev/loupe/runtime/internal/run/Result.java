package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.output.CameraReport;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.KeyframePicture;
import dev.loupe.api.output.PartUse;
import dev.loupe.api.output.PointCloud;
import dev.loupe.api.output.PosedImage;
import dev.loupe.api.output.RecordingResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.output.Software;
import dev.loupe.api.output.TrackingBreak;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.verdict.Verdict;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.export.ImageSelection;
import dev.loupe.runtime.internal.export.PostProcessing;
import dev.loupe.runtime.internal.map.KeyframeImages;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.MapLoader;
import dev.loupe.runtime.internal.map.Recording;
import dev.loupe.runtime.internal.map.StoredVerdict;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The runtime's {@link RunResult}, which also knows what a saved map needs.
 *
 * @param likelySource of the metres of a map, named by its oldest keyframe, of which nothing was stated
 */
public record Result(
        List<FrameResult> frames,
        List<Integer> maps,
        List<Loop> loops,
        List<TrackingBreak> breaks,
        List<RecordingResult> recordings,
        int firstKeyframe,
        MapView map,
        Map<String, Double> stageSeconds,
        List<String> warnings,
        Optional<Verdict> verdict,
        boolean isComplete,
        String pipeline,
        Map<String, PartUse> parts,
        Map<String, Double> partSeconds,
        Optional<Software> software,
        PostProcessing postProcessing,
        Optional<CameraReport> calibration,
        IntFunction<String> likelySource,
        KeyframeImages images,
        Supplier<MapData.Making> making,
        ImageSelection selection,
        AtomicReference<@Nullable PointCloud> cloud)
        implements RunResult {
    static final String SAVED_MAP = "saved map";

    /** A saved map as a result with no frames. */
    public static Result of(MapData data, MapStore empty, Cameras cameras) {
        MapView map = new MapLoader(data, cameras).fill(empty);
        return new Result(
                List.of(),
                FrameTable.bySize(IntStream.range(0, map.keyframeCount()).map(map::mapOf)),
                FrameTable.loopsOf(map),
                List.of(),
                List.of(),
                map.keyframeCount(),
                map,
                Map.of(),
                List.of(),
                data.making().verdict().map(StoredVerdict::verdict),
                data.making().verdict().map(StoredVerdict::complete).orElse(true),
                data.making().pipeline(),
                Map.of(),
                Map.of(),
                Optional.empty(),
                PostProcessing.NONE,
                Optional.empty(),
                first -> SAVED_MAP,
                new KeyframeImages(data),
                data::making,
                ImageSelection.usual(cameras),
                new AtomicReference<>());
    }

    @Override
    public boolean isMetric() {
        return scale(1).isPresent();
    }

    @Override
    public Optional<MetricScale> scale(int number) {
        if (number < 1 || number > maps.size() || !map.isMetric(maps.get(number - 1))) {
            return Optional.empty();
        }
        int first = maps.get(number - 1);
        return Optional.of(map.scaleOf(first).orElse(MetricScale.of(likelySource.apply(first), Double.NaN)));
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
        posedImages(selection, taker);
    }

    public void posedImages(ImageSelection chosen, Consumer<PosedImage> taker) {
        chosen.each(this, Recording.of(making.get().runs(), map), taker);
    }

    @Override
    public PointCloud points() {
        return requireNonNull(cloud.updateAndGet(known -> known == null ? new PointCloud(this) : known));
    }

    public MapData snapshot() {
        return images.snapshot(map, making.get());
    }
}

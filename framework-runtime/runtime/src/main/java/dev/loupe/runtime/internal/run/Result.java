package dev.loupe.runtime.internal.run;

import com.google.common.base.Suppliers;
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
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The runtime's {@link RunResult}, which also knows what a saved map needs. */
public final class Result implements RunResult {
    /** How the run went. {@code scales} go by the oldest keyframe of their maps. */
    record Report(
            Map<String, Double> stageSeconds,
            List<String> warnings,
            String pipeline,
            Map<String, PartUse> parts,
            Optional<CameraReport> calibration,
            Map<Integer, MetricScale> scales) {}

    private final FrameTable table;
    private final MapView map;
    private final Report report;
    private final KeyframeImages images;
    private final Supplier<MapData.Making> making;
    private final ImageSelection selection;
    private final Supplier<PointCloud> points = Suppliers.memoize(() -> new PointCloud(this));

    Result(
            FrameTable table,
            MapView map,
            Report report,
            KeyframeImages images,
            Supplier<MapData.Making> making,
            ImageSelection selection) {
        this.table = table;
        this.map = map;
        this.report = report;
        this.images = images;
        this.making = making;
        this.selection = selection;
    }

    /** A saved map as a result with no frames. */
    public static Result of(MapData data, MapStore empty, Cameras cameras) {
        MapView map = new MapLoader(data, cameras).fill(empty);
        int count = map.keyframeCount();
        List<Integer> maps = FrameTable.bySize(IntStream.range(0, count).map(map::mapOf));
        return new Result(
                new FrameTable(List.of(), maps, FrameTable.loopsOf(map), List.of(), List.of(), count),
                map,
                new Report(
                        Map.of(),
                        List.of(),
                        data.making().pipeline(),
                        Map.of(),
                        Optional.empty(),
                        scalesOf(map, count, "none")),
                new KeyframeImages(data),
                data::making,
                ImageSelection.usual(cameras));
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

    @Override
    public MapView map() {
        return map;
    }

    @Override
    public List<FrameResult> frames() {
        return table.frames();
    }

    @Override
    public List<Integer> maps() {
        return table.maps();
    }

    @Override
    public List<Loop> loops() {
        return table.loops();
    }

    @Override
    public List<TrackingBreak> breaks() {
        return table.breaks();
    }

    @Override
    public List<RecordingResult> recordings() {
        return table.recordings();
    }

    @Override
    public int firstKeyframe() {
        return table.firstKeyframe();
    }

    @Override
    public Map<String, Double> stageSeconds() {
        return report.stageSeconds();
    }

    @Override
    public List<String> warnings() {
        return report.warnings();
    }

    @Override
    public String pipeline() {
        return report.pipeline();
    }

    @Override
    public Map<String, PartUse> parts() {
        return report.parts();
    }

    @Override
    public Optional<CameraReport> calibration() {
        return report.calibration();
    }

    @Override
    public boolean isMetric() {
        return !maps().isEmpty() && map.isMetric(maps().get(0));
    }

    @Override
    public Optional<MetricScale> scale(int number) {
        return number < 1 || number > maps().size()
                ? Optional.empty()
                : Optional.ofNullable(report.scales().get(maps().get(number - 1)));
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
        return points.get();
    }

    public Result selecting(ImageSelection other) {
        return new Result(table, map, report, images, making, other);
    }

    public MapData snapshot() {
        return images.snapshot(map, making.get());
    }
}

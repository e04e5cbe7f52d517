package dev.loupe.cli.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.KeyframePicture;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.Verdict;
import dev.loupe.cli.eval.Evaluation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** All that the page shows. It is taken from the map at once, and can become JSON later on any thread. */
public final class ReportData {
    /** These keep a long run's report small enough to send. */
    static final int REPORT_THUMBNAILS = 400;

    private static final int MAX_POINTS = 2_000_000;
    private static final int MAX_FEATURES = 300;
    private static final int MASK_CELLS = 200;

    /** A keyframe of this run, with the features that show landmarks. */
    private record ShownKeyframe(Keyframe keyframe, byte[] thumbnail, CameraModel camera, int[] mapped) {}

    private final ObjectNode json = JsonNodeFactory.instance.objectNode();
    private final List<FrameResult> frames;
    private final FrameNumbers numbers;
    private final String pipeline;
    private final List<MapScene> scenes;
    private final List<ShownKeyframe> shownKeyframes = new ArrayList<>();

    public ReportData(String title, RunResult result, Optional<Evaluation> score) {
        MapView map = result.map();
        frames = result.frames();
        numbers = new FrameNumbers(result);
        numbers.writeTo(json.putArray("recordings"));
        pipeline = result.pipeline();
        scenes = IntStream.rangeClosed(1, result.maps().size())
                .mapToObj(number -> new MapScene(result, number))
                .toList();
        json.put("title", title)
                .put("metric", result.isMetric())
                .put("tracked", result.trackedCount())
                .put("largestMap", result.largestMapFrames())
                .put("keyframeCount", map.keyframeCount())
                .put("landmarkCount", map.landmarks().length);
        ArrayNode breaks = json.putArray("breaks");
        result.breaks()
                .forEach(gap -> breaks.addObject()
                        .put("frame", gap.frame())
                        .put("cause", gap.cause().phrase())
                        .put("jpeg", gap.thumbnail().map(Page::base64).orElse("")));
        result.stageSeconds().forEach(json.putObject("stages")::put);
        result.verdict().ifPresent(this::addVerdict);
        List<Reason> reasons = result.verdict().map(Verdict::reasons).orElse(List.of());
        result.warnings().stream()
                .filter(warning ->
                        reasons.stream().noneMatch(reason -> reason.message().contains(warning)))
                .forEach(json.putArray("warnings")::add);
        addLoops(result);
        score.ifPresent(this::addScore);
        IntStream.range(result.firstKeyframe(), map.keyframeCount())
                .filter(id -> result.mask(id).isPresent())
                .max()
                .ifPresent(id -> addMask(
                        result.mask(id).orElseThrow(), result.picture(id).orElseThrow()));
        for (int id = result.firstKeyframe(); id < map.keyframeCount(); id++) {
            int keyframe = id;
            result.picture(keyframe)
                    .ifPresent(picture -> shownKeyframes.add(new ShownKeyframe(
                            map.keyframe(keyframe),
                            picture.thumbnail(),
                            result.camera(keyframe).orElseThrow(),
                            IntStream.range(0, map.keyframe(keyframe).features().size())
                                    .filter(i -> map.landmarkAt(keyframe, i) != MapView.NONE)
                                    .toArray())));
        }
    }

    private void addVerdict(Verdict verdict) {
        ArrayNode reasons = json.put("grade", verdict.grade().key()).putArray("reasons");
        for (Reason reason : verdict.reasons()) {
            ObjectNode entry = reasons.addObject().put("code", reason.code()).put("message", reason.message());
            reason.frames()
                    .ifPresent(own -> entry.put(
                            "frame", numbers.of(own.first(), reason.recording().orElse(0))));
        }
    }

    /** As runs of hidden cells over a thumbnail: left, top, width and height, in shares of the image. */
    private void addMask(Image mask, KeyframePicture picture) {
        int cell = 1 + Math.max(mask.width(), mask.height()) / MASK_CELLS;
        DoubleStream.Builder runs = DoubleStream.builder();
        for (int y = 0; y < mask.height(); y += cell) {
            int start = 0;
            for (int x = 0; x < mask.width() + cell; x += cell) {
                if (x >= mask.width() || mask.at(x, y) != 0) {
                    if (x > start) {
                        runs.add((double) start / mask.width())
                                .add((double) y / mask.height())
                                .add((double) (x - start) / mask.width())
                                .add((double) cell / mask.height());
                    }
                    start = x + cell;
                }
            }
        }
        double[] hidden = runs.build().toArray();
        if (hidden.length > 0) {
            json.putObject("mask")
                    .put("jpeg", Page.base64(picture.thumbnail()))
                    .put("hidden", Page.floats(Arrays.stream(hidden)));
        }
    }

    private void addLoops(RunResult result) {
        MapView map = result.map();
        ArrayNode loops = json.putArray("loops");
        for (Loop loop : result.loops()) {
            int number = 1 + result.maps().indexOf(map.mapOf(loop.keyframe()));
            DoubleStream ends = IntStream.of(loop.keyframe(), loop.matchedKeyframe())
                    .mapToObj(id -> map.worldFromKeyframe(id).translation())
                    .flatMapToDouble(end -> scenes.get(number - 1).numbers(end));
            loops.addObject()
                    .put("frame", numbers.of(map.keyframe(loop.keyframe())))
                    .put("map", number)
                    .put("matchedFrame", numbers.of(map.keyframe(loop.matchedKeyframe())))
                    .put("ends", number == 0 ? "" : Page.floats(ends));
        }
    }

    private void addScore(Evaluation score) {
        json.put("truth", Page.floats(score.path().stream().flatMapToDouble(scenes.get(0)::numbers)));
        ArrayNode scores = json.putArray("scores");
        score.figures()
                .forEach((figure, value) ->
                        scores.addArray().add(figure.key()).add(value).add(figure.meaning()));
    }

    ObjectNode toJson(int thumbnails) throws JsonProcessingException {
        ObjectNode all = json.deepCopy();
        all.set("pipeline", new ObjectMapper().readTree(pipeline));
        ArrayNode rows = all.putArray("frames");
        frames.forEach(frame -> rows.addArray()
                .add(numbers.of(frame, rows.size() - 1))
                .add(frame.time())
                .add(frame.status().name().toLowerCase(Locale.ROOT))
                .add(frame.map())
                .add(frame.inliers())
                .add(Math.round(10 * frame.milliseconds()) / 10.0)
                .add(frame.isDoubtful() ? 1 : 0));
        all.put(
                "poses",
                Page.floats(frames.stream()
                        .flatMapToDouble(frame -> frame.worldFromCamera()
                                .map(pose -> scenes.get(frame.map() - 1).numbers(pose))
                                .orElseGet(() -> Arrays.stream(new double[7])))));
        ArrayNode maps = all.putArray("maps");
        double total = scenes.stream().mapToInt(MapScene::pointCount).sum();
        for (MapScene scene : scenes) {
            int count = scene.pointCount();
            scene.writeTo(maps.addObject(), spread(count, (int) (Math.min(1, MAX_POINTS / total) * count)));
        }
        ArrayNode pictures = all.putArray("thumbnails");
        for (int n : spread(shownKeyframes.size(), thumbnails)) {
            addThumbnail(shownKeyframes.get(n), pictures.addObject());
        }
        return all;
    }

    /** Places in a picture are shares of its width and height. */
    private void addThumbnail(ShownKeyframe shown, ObjectNode json) {
        Keypoints points = shown.keyframe().features().keypoints();
        DoubleStream.Builder places = DoubleStream.builder();
        for (int n : spread(shown.mapped().length, MAX_FEATURES)) {
            places.add((points.x(shown.mapped()[n]) + 0.5) / shown.camera().width());
            places.add((points.y(shown.mapped()[n]) + 0.5) / shown.camera().height());
        }
        json.put("frame", numbers.of(shown.keyframe()))
                .put("landmarks", shown.mapped().length)
                .put("corners", points.size())
                .put("jpeg", Page.base64(shown.thumbnail()))
                .put("features", Page.floats(places.build()));
    }

    /** Up to {@code most} evenly spaced indices below {@code count}. */
    private static int[] spread(int count, int most) {
        int kept = Math.min(count, most);
        return IntStream.range(0, kept)
                .map(i -> (int) ((long) i * count / kept))
                .toArray();
    }
}

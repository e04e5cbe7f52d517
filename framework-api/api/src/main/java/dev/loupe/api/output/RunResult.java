package dev.loupe.api.output;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Image;
import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.telemetry.MetricScale;
import dev.loupe.api.verdict.Verdict;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** What a run produced. Implemented by the runtime; it may gain methods. */
public interface RunResult {
    /** Every frame that was read, in order. */
    List<FrameResult> frames();

    MapView map();

    /** Each map's oldest keyframe, in the order of {@link FrameResult#map}. */
    List<Integer> maps();

    List<Loop> loops();

    /** Whether the largest map's unit is the metre. */
    boolean isMetric();

    /** The seconds spent in each stage, in the frame loop's order. Stages on different threads overlap. */
    Map<String, Double> stageSeconds();

    List<String> warnings();

    /** How far it can be trusted. Empty where nobody has judged it, as in a map that an older Loupe has saved. */
    default Optional<Verdict> verdict() {
        return Optional.empty();
    }

    /** False after an interruption or a failure, and while the run goes on. */
    default boolean isComplete() {
        return true;
    }

    /** The pipeline file, with every default filled in. */
    String pipeline();

    /** The keyframes before this one come from a saved map, and their frames are another input's. */
    int firstKeyframe();

    /** The camera that took a keyframe; empty if a saved map does not describe it. */
    Optional<CameraModel> camera(int keyframe);

    /** Empty if no pictures were kept. */
    Optional<KeyframePicture> picture(int keyframe);

    /** The keyframes of the largest map, in order. */
    default List<Integer> largestMap() {
        return IntStream.range(0, map().keyframeCount())
                .filter(id -> maps().indexOf(map().mapOf(id)) == 0)
                .boxed()
                .toList();
    }

    /** How many frames have a pose, in any map. */
    default int trackedCount() {
        return (int) frames().stream().filter(frame -> frame.map() > 0).count();
    }

    /** How many frames have a pose in the largest map. */
    default int largestMapFrames() {
        return (int) frames().stream().filter(frame -> frame.map() == 1).count();
    }

    /** Each slot's part, by the slot's key in a pipeline file. */
    default Map<String, PartUse> parts() {
        return Map.of();
    }

    /** Where tracking broke off and was not mended, in order. */
    default List<TrackingBreak> breaks() {
        return List.of();
    }

    /** Empty for a model that a program made itself. */
    default Optional<CameraReport> calibration() {
        return Optional.empty();
    }

    /** Black where a keyframe took no feature. Empty without a mask or pictures, and for a saved map's keyframes. */
    default Optional<Image> mask(int keyframe) {
        return Optional.empty();
    }

    /**
     * Hands over, in order, pictures that cover the largest map: the sharpest frames of the footage at its full size,
     * or the keyframes' own pictures where it cannot be read again.
     */
    default void posedImages(Consumer<PosedImage> taker) {}

    /** The largest map's points, which the runtime works out once for all exporters. */
    default PointCloud points() {
        return new PointCloud(this);
    }

    /** How the map with a number, as in {@link FrameResult#map}, came by its metres; empty if it has none. */
    default Optional<MetricScale> scale(int number) {
        return Optional.empty();
    }

    /** After a merge, the recordings whose frames follow each other in {@link #frames}; otherwise none. */
    default List<RecordingResult> recordings() {
        return List.of();
    }

    /**
     * The seconds in each slot's part, on all threads, without the other slots' parts that it calls. Of the map store
     * only the calls for whole windows and maps are timed; the rest count for their callers.
     */
    default Map<String, Double> partSeconds() {
        return Map.of();
    }

    /** Empty for a saved map, and for a result that a program has made itself. */
    default Optional<Software> software() {
        return Optional.empty();
    }
}

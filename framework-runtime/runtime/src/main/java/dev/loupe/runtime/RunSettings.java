package dev.loupe.runtime;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.telemetry.KnownDistance;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.runtime.internal.run.Checkpoints;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** What a run needs to know besides its pipeline, frames and camera. Immutable. */
public final class RunSettings {
    /** One run cannot keep more cores busy than this. */
    public static final int MAX_USEFUL_THREADS = 8;

    private static final int MAX_THREADS = 256;

    private int threads = Math.min(MAX_USEFUL_THREADS, Runtime.getRuntime().availableProcessors());
    private OptionalDouble cameraHeight = OptionalDouble.empty();
    private boolean realtime;
    private boolean pictures = true;
    private Optional<SavedMap> map = Optional.empty();
    private Optional<Checkpoints.Plan> checkpoints = Optional.empty();
    private Optional<Path> models = Optional.empty();

    private List<SensorLog> telemetry = List.of();
    private List<KnownDistance> distances = List.of();

    private String recordingName = "";
    private List<String> missingPieces = List.of();
    private boolean traced;
    private Map<Class<?>, UnaryOperator<Object>> wrappers = Map.of();

    private RunSettings() {}

    /** A thread for each core, up to eight; every frame; and no camera height. */
    public static RunSettings defaults() {
        return new RunSettings();
    }

    private RunSettings with(Consumer<RunSettings> change) {
        RunSettings copy = new RunSettings();
        copy.threads = threads;
        copy.cameraHeight = cameraHeight;
        copy.realtime = realtime;
        copy.pictures = pictures;
        copy.map = map;
        copy.checkpoints = checkpoints;
        copy.models = models;
        copy.telemetry = telemetry;
        copy.distances = distances;
        copy.recordingName = recordingName;
        copy.missingPieces = missingPieces;
        copy.traced = traced;
        copy.wrappers = wrappers;
        change.accept(copy);
        return copy;
    }

    /** How many cores to keep busy; with 1 all work is on the calling thread. The result is the same at any count. */
    public RunSettings withThreads(int count) {
        if (count < 1 || count > MAX_THREADS) {
            throw new InputException("the number of threads must be from 1 to " + MAX_THREADS + ", not " + count);
        }
        return with(copy -> copy.threads = count);
    }

    /** The camera's height above the road, from which a scale corrector makes the output metric. */
    public RunSettings withCameraHeight(double metres) {
        if (!(metres > 0 && Double.isFinite(metres))) {
            throw new InputException("the camera height must be a positive number of metres, not " + metres);
        }
        return with(copy -> copy.cameraHeight = OptionalDouble.of(metres));
    }

    /** Whether to drop a source's frames instead of lagging behind them, so that the result depends on timing. */
    public RunSettings withRealtime(boolean dropFrames) {
        return with(copy -> copy.realtime = dropFrames);
    }

    /** Whether the map holds each keyframe's picture, as it does by default, for colours, thumbnails and COLMAP. */
    public RunSettings withPictures(boolean keep) {
        return with(copy -> copy.pictures = keep);
    }

    /** Begins with a saved map, to join it to the new one or {@linkplain Planner#withLocalizationOnly localise}. */
    public RunSettings withMap(SavedMap saved) {
        return with(copy -> copy.map = Optional.of(saved));
    }

    /** Saves {@code map.loupe} during the run; a large map less often, unless the interval is zero. */
    public RunSettings withCheckpoints(OutputFolder folder, java.time.Duration interval) {
        return with(copy -> copy.checkpoints = Optional.of(new Checkpoints.Plan(folder, interval)));
    }

    /** The folder in which parts find their model files. */
    public RunSettings withModels(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new InputException("the models' folder " + folder
                    + (Files.exists(folder) ? " is a file; name the folder that holds it" : " does not exist"));
        }
        return with(copy -> copy.models = Optional.of(folder));
    }

    /** Logs on the frames' clock, as {@link Loupe#readTelemetry} gives them. Only a part that asks uses one. */
    public RunSettings withTelemetry(List<SensorLog> logs) {
        if (logs.stream().map(SensorLog::name).distinct().count() < logs.size()) {
            throw new InputException("a run takes one log of each sensor at most");
        }
        return with(copy -> copy.telemetry = List.copyOf(logs));
    }

    /** For a scale corrector that takes them, which a {@link Planner} adds. */
    public RunSettings withDistances(List<KnownDistance> known) {
        return with(copy -> copy.distances = List.copyOf(known));
    }

    /** The name that the saved map keeps for the run's frames, and under which a merge lists them. */
    public RunSettings withRecordingName(String name) {
        return with(copy -> copy.recordingName = name);
    }

    /** For a merge: the names of pieces of its recordings that gave no map. The result is then not complete. */
    public RunSettings withMissingPieces(List<String> names) {
        return with(copy -> copy.missingPieces = List.copyOf(names));
    }

    /** Whether a listener gets each frame's {@link FrameTrace}. The result is the same either way. */
    public RunSettings withTrace(boolean on) {
        return with(copy -> copy.traced = on);
    }

    /** Has a run use what {@code wrapper} makes of the part in a slot, to watch its calls. It must pass them all on. */
    public <T> RunSettings withWrapper(Class<T> slot, UnaryOperator<T> wrapper) {
        Parts.requireSlot(slot);
        Map<Class<?>, UnaryOperator<Object>> more = new HashMap<>(wrappers);
        more.put(slot, part -> wrapper.apply(slot.cast(part)));
        return with(copy -> copy.wrappers = more);
    }

    boolean isTraced() {
        return traced;
    }

    Map<Class<?>, UnaryOperator<Object>> wrappers() {
        return wrappers;
    }

    public List<String> missingPieces() {
        return missingPieces;
    }

    /** Empty if none was given. */
    public String recordingName() {
        return recordingName;
    }

    public List<SensorLog> telemetry() {
        return telemetry;
    }

    public List<KnownDistance> distances() {
        return distances;
    }

    public Optional<Path> models() {
        return models;
    }

    Optional<SavedMap> map() {
        return map;
    }

    Optional<Checkpoints.Plan> checkpoints() {
        return checkpoints;
    }

    public boolean keepsPictures() {
        return pictures;
    }

    public boolean isRealtime() {
        return realtime;
    }

    public int threads() {
        return threads;
    }

    public OptionalDouble cameraHeight() {
        return cameraHeight;
    }
}

package dev.loupe.runtime;

import dev.loupe.api.input.TextFile;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.completion.Completion;
import dev.loupe.runtime.internal.completion.RunInputs;
import dev.loupe.runtime.internal.plugin.Catalog;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Completes a pipeline with the parts that a job needs, just as the command line does. It holds what the user has said
 * about the pipeline, and is immutable. From {@link Loupe#planner}.
 */
public final class Planner {
    private final Catalog catalog;
    private final Optional<String> name;
    private final List<String> overrides;
    private final List<Sensor> sensors;
    private final boolean localizesOnly;

    Planner(
            Catalog catalog,
            Optional<String> name,
            List<String> overrides,
            List<Sensor> sensors,
            boolean localizesOnly) {
        this.catalog = catalog;
        this.name = name;
        this.overrides = overrides;
        this.sensors = sensors;
        this.localizesOnly = localizesOnly;
    }

    /** As {@code --pipeline}. The default is the saved map's, or {@code drive} with a height, or {@code general}. */
    public Planner withPipeline(String nameOrFile) {
        return new Planner(catalog, Optional.of(nameOrFile), overrides, sensors, localizesOnly);
    }

    /** Adds a {@code PATH=VALUE}, as {@code --set} does. */
    public Planner withOverride(String assignment) {
        return new Planner(catalog, name, plus(overrides, assignment), sensors, localizesOnly);
    }

    /** Has a run take its scale from this sensor too, as {@code --gps}, {@code --imu} and {@code --speed} do. */
    public Planner withSensor(Sensor sensor) {
        return new Planner(catalog, name, overrides, plus(sensors, sensor), localizesOnly);
    }

    /** Has a run only localise in its {@linkplain RunSettings#withMap saved map}, as {@code --localize} does. */
    public Planner withLocalizationOnly() {
        return new Planner(catalog, name, overrides, sensors, true);
    }

    private static <T> List<T> plus(List<T> list, T item) {
        return Stream.concat(list.stream(), Stream.of(item)).toList();
    }

    /**
     * What {@code loupe run} runs: it adds parts for an unknown camera, and for the settings' saved map, telemetry and
     * distances. The settings get the saved map's camera height unless they have one.
     *
     * @param notices is told what is added, and which logs are used
     */
    public RunPlan forRun(Footage footage, RunSettings settings, Consumer<String> notices) {
        // A pipeline with no estimator holds a field of view as the user gave it.
        boolean given = footage.camera() instanceof CalibratedCamera camera
                && camera.origin().isFromFieldOfView();
        return forRun(footage.needsEstimate() && !given, settings, notices);
    }

    /** The same for a known camera, or to check the request before any footage is opened. */
    public RunPlan forRun(RunSettings settings, Consumer<String> notices) {
        return forRun(false, settings, notices);
    }

    private RunPlan forRun(boolean unknownCamera, RunSettings settings, Consumer<String> notices) {
        RunInputs inputs = new RunInputs(
                settings.cameraHeight().isPresent(),
                unknownCamera,
                localizesOnly,
                !settings.distances().isEmpty(),
                Set.copyOf(sensors),
                settings.telemetry());
        Completion completion = completion(settings.map());
        Pipeline pipeline = new Pipeline(completion.forRun(inputs, notices));
        OptionalDouble height = settings.map().map(SavedMap::cameraHeight).orElse(OptionalDouble.empty());
        if (height.isEmpty() || inputs.cameraHeight() || !completion.correctsScaleAsChosen(inputs)) {
            return new RunPlan(pipeline, settings);
        }
        notices.accept("using the map's camera height, " + height.getAsDouble() + " m");
        return new RunPlan(pipeline, settings.withCameraHeight(height.getAsDouble()));
    }

    /** What {@code loupe refine} gives to {@link Loupe#refine}. */
    public Pipeline forRefining(SavedMap map) {
        return new Pipeline(completion(Optional.of(map)).forRefining());
    }

    /** What {@code loupe merge} gives to {@link Loupe#merge}, for maps that begin with this one. */
    public Pipeline forMerging(SavedMap first) {
        return new Pipeline(completion(Optional.of(first)).forMerging());
    }

    private Completion completion(Optional<SavedMap> map) {
        return new Completion(catalog, name, map.map(Planner::pipelineOf), overrides);
    }

    static TextFile pipelineOf(SavedMap map) {
        return new TextFile("the pipeline of " + map.name(), map.data().making().pipeline());
    }
}

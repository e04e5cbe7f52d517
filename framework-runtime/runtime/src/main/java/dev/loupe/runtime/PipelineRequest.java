package dev.loupe.runtime;

import dev.loupe.api.telemetry.Sensor;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a user has said about the pipeline, from which a {@link Planner} completes it. Immutable. */
public final class PipelineRequest {
    final Optional<String> name;
    final List<String> overrides;
    final Set<Sensor> sensors;
    final boolean localizesOnly;

    private PipelineRequest(Optional<String> name, List<String> overrides, Set<Sensor> sensors, boolean localizesOnly) {
        this.name = name;
        this.overrides = overrides;
        this.sensors = sensors;
        this.localizesOnly = localizesOnly;
    }

    /** The saved map's pipeline if there is one; otherwise {@code drive} with a camera height, or else {@code general}. */
    public static PipelineRequest defaults() {
        return new PipelineRequest(Optional.empty(), List.of(), Set.of(), false);
    }

    /** As {@code --pipeline}. */
    public PipelineRequest withPipeline(String nameOrFile) {
        return new PipelineRequest(Optional.of(nameOrFile), overrides, sensors, localizesOnly);
    }

    /** Adds a {@code PATH=VALUE}, as {@code --set} does. */
    public PipelineRequest withOverride(String assignment) {
        List<String> all =
                Stream.concat(overrides.stream(), Stream.of(assignment)).toList();
        return new PipelineRequest(name, all, sensors, localizesOnly);
    }

    /** Has a run take its scale from this sensor too, as {@code --gps}, {@code --imu} and {@code --speed} do. */
    public PipelineRequest withSensor(Sensor sensor) {
        Set<Sensor> all = Stream.concat(sensors.stream(), Stream.of(sensor)).collect(Collectors.toSet());
        return new PipelineRequest(name, overrides, all, localizesOnly);
    }

    /** Has a run only localise in its {@linkplain RunSettings#withMap saved map}, as {@code --localize} does. */
    public PipelineRequest withLocalizationOnly() {
        return new PipelineRequest(name, overrides, sensors, true);
    }
}

package dev.loupe.runtime.internal.completion;

import static dev.loupe.api.plugin.Capability.SCALE_CHAIN;
import static dev.loupe.api.plugin.Capability.SCALE_FROM_DISTANCES;
import static dev.loupe.api.plugin.Capability.SCALE_FROM_GPS;
import static dev.loupe.api.plugin.Capability.SCALE_FROM_IMU;
import static dev.loupe.api.plugin.Capability.SCALE_FROM_SPEED;
import static dev.loupe.runtime.internal.plugin.ExtensionPoint.SCALE_CORRECTOR;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.input.InputException;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.PartType;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The parts in a pipeline's slot {@code scaleCorrector}, to which a run's sources of scale add. */
record ScaleCorrectors(Catalog catalog, PipelineConfig pipeline) {
    /** In the order in which their correctors run. */
    private static final List<Capability> SOURCES =
            List.of(SCALE_FROM_DISTANCES, SCALE_FROM_SPEED, SCALE_FROM_IMU, SCALE_FROM_GPS);

    static Capability scaleFrom(Sensor sensor) {
        return switch (sensor) {
            case GPS -> SCALE_FROM_GPS;
            case SPEED -> SCALE_FROM_SPEED;
            case ACCELEROMETER, GYROSCOPE -> SCALE_FROM_IMU;
            case OTHER ->
                throw new InputException(
                        "a sensor of a plugin's own kind is used by the parts that ask for it, so name those in the pipeline");
        };
    }

    /** The override that adds a corrector for each source that has none; empty if all have one. */
    Optional<String> adding(Set<Capability> sources) {
        PartConfig present = pipeline.slots().get(SCALE_CORRECTOR);
        JsonNode chain = present == null ? null : present.json();
        boolean changed = false;
        for (Capability source : SOURCES) {
            if (sources.contains(source) && !covers(source)) {
                JsonNode added = choice(catalog.require(SCALE_CORRECTOR, source));
                chain = chain == null ? added : append(chain, added);
                changed = true;
            }
        }
        return changed ? Optional.of(SCALE_CORRECTOR.key() + "=" + chain) : Optional.empty();
    }

    /** Says of each log whether it is used, and how it could be. */
    void announce(List<SensorLog> logs, Consumer<String> notices) {
        for (SensorLog log : logs) {
            if (log.sensor() == Sensor.GYROSCOPE || log.sensor() == Sensor.OTHER) {
                continue;
            }
            Capability source = scaleFrom(log.sensor());
            String what = (source == SCALE_FROM_GPS ? "the GPS" : source == SCALE_FROM_IMU ? "the IMU" : "the speed")
                    + " from " + log.origin() + " (" + log.size() + " samples)";
            if (!covers(source)) {
                Optional<String> remedy = catalog.offering(SCALE_CORRECTOR, source)
                        .map(part -> "; --set " + SCALE_CORRECTOR.key() + "=" + part.name() + " would use it");
                notices.accept(what + " is not used" + remedy.orElse(""));
            } else if (source == SCALE_FROM_GPS) {
                notices.accept("using " + what
                        + ": the results will show where the footage was taken. --no-telemetry ignores it");
            } else {
                notices.accept("using " + what);
            }
        }
    }

    private boolean covers(Capability source) {
        return Stream.ofNullable(pipeline.slots().get(SCALE_CORRECTOR))
                .flatMap(PartConfig::withHeld)
                .map(PartConfig::type)
                .anyMatch(part -> part.offers(source) || (source != SCALE_FROM_DISTANCES && readsEverySensor(part)));
    }

    private static boolean readsEverySensor(PartType part) {
        return part.offers(Capability.TELEMETRY) && SOURCES.stream().noneMatch(part::offers);
    }

    /** GPS stays last, since it sets the world frame. */
    private JsonNode append(JsonNode correctors, JsonNode added) {
        PartType chain = catalog.require(SCALE_CORRECTOR, SCALE_CHAIN);
        String first = chain.options().get(0).name();
        String second = chain.options().get(1).name();
        if (usesGps(correctors.path(second))) {
            return append(append(correctors.path(first), added), correctors.path(second));
        }
        ObjectNode both = choice(chain);
        both.set(first, usesGps(correctors) ? added : correctors);
        return both.set(second, usesGps(correctors) ? correctors : added);
    }

    private boolean usesGps(JsonNode corrector) {
        return catalog.parts(SCALE_CORRECTOR).stream()
                .anyMatch(part -> part.name().equals(corrector.path("type").asText()) && part.offers(SCALE_FROM_GPS));
    }

    private static ObjectNode choice(PartType part) {
        return JsonNodeFactory.instance.objectNode().put("type", part.name());
    }
}

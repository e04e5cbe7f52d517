package dev.loupe.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Pipeline;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** The parts in a pipeline's slot {@code scaleCorrector}, to which the telemetry options add. */
record ScaleCorrectors(Loupe loupe, JsonNode slot) {
    static final String SLOT = "scaleCorrector";

    private static final Set<String> SHIPPED = Set.of("gps", "imu", "speed");

    static ScaleCorrectors of(Loupe loupe, Pipeline pipeline) throws IOException {
        return new ScaleCorrectors(
                loupe, new ObjectMapper().readTree(pipeline.toJson()).path(SLOT));
    }

    private List<String> types() {
        return slot.findValuesAsText("type");
    }

    /** Another plugin's part that reads telemetry is left to do so alone. */
    private boolean hasOwnReader() {
        return loupe.parts(SLOT).stream()
                .anyMatch(part -> types().contains(part.name())
                        && !SHIPPED.contains(part.name())
                        && part.offers().contains(Capability.TELEMETRY));
    }

    /** The override that adds those of some correctors that are missing; empty if none is. */
    Optional<String> adding(List<String> wanted) {
        List<String> missing = wanted.stream()
                .filter(type -> !types().contains(type) && !(SHIPPED.contains(type) && hasOwnReader()))
                .toList();
        JsonNode chain = slot;
        for (String type : missing) {
            chain = with(chain, JsonNodeFactory.instance.objectNode().put("type", type));
        }
        return missing.isEmpty() ? Optional.empty() : Optional.of(SLOT + "=" + chain);
    }

    /** GPS stays last. */
    private static JsonNode with(JsonNode chain, JsonNode added) {
        if (!chain.isObject()) {
            return added;
        }
        if (chain.path("then").path("type").asText().equals("gps")) {
            return with(with(chain.path("first"), added), chain.path("then"));
        }
        boolean isGps = chain.path("type").asText().equals("gps");
        ObjectNode both = JsonNodeFactory.instance.objectNode().put("type", "chain");
        both.set("first", isGps ? added : chain);
        return both.set("then", isGps ? chain : added);
    }

    /** Says of each log whether it is used, and how it could be. */
    void announce(List<SensorLog> logs, Consumer<String> notices) {
        for (SensorLog log :
                logs.stream().filter(each -> each.sensor() != Sensor.GYROSCOPE).toList()) {
            String type =
                    log.sensor() == Sensor.ACCELEROMETER ? "imu" : log.sensor().key();
            String what = (type.equals("speed") ? "the speed" : "the " + type.toUpperCase(Locale.ROOT)) + " from "
                    + log.origin() + " (" + log.size() + " samples)";
            if (types().contains(type) || hasOwnReader()) {
                notices.accept("using " + what
                        + (type.equals("gps")
                                ? ": the results will show where the footage was taken. --no-telemetry ignores it"
                                : ""));
            } else {
                notices.accept(what + " is not used; --set " + SLOT + "=" + type + " would use it");
            }
        }
    }
}

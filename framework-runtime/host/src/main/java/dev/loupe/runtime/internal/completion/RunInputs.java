package dev.loupe.runtime.internal.completion;

import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import java.util.List;
import java.util.Set;

/**
 * What decides the parts that a run needs.
 *
 * @param unknownCamera whether the camera must be estimated from the footage
 * @param required the sensors that the user wants used; of the other logs, only GPS is used unasked
 */
public record RunInputs(
        boolean cameraHeight,
        boolean unknownCamera,
        boolean localizesOnly,
        boolean distances,
        Set<Sensor> required,
        List<SensorLog> logs) {}

package dev.loupe.runtime.internal.plugin;

import static java.util.Map.entry;

import dev.loupe.api.plugin.Capability;
import java.util.Map;

/** What parts offer whose jars were released before the capability existed. Newer parts declare their own. */
final class ReleasedParts {
    private static final Map<String, Capability> UNDECLARED = Map.ofEntries(
            entry("scaleCorrector.gps", Capability.SCALE_FROM_GPS),
            entry("scaleCorrector.imu", Capability.SCALE_FROM_IMU),
            entry("scaleCorrector.speed", Capability.SCALE_FROM_SPEED),
            entry("scaleCorrector.distance", Capability.SCALE_FROM_DISTANCES),
            entry("scaleCorrector.chain", Capability.SCALE_CHAIN),
            entry("tracker.localizer", Capability.LOCALIZATION),
            entry("cameraEstimator.self-calibration", Capability.FALLBACK),
            entry("loopDetector.vocabulary-tree", Capability.FALLBACK),
            entry("loopCloser.pose-graph", Capability.FALLBACK),
            entry("optimizer.ejml", Capability.FALLBACK),
            entry("refiner.global", Capability.FALLBACK));

    private ReleasedParts() {}

    static boolean offers(PartType part, Capability capability) {
        return UNDECLARED.get(part.point().key() + "." + part.name()) == capability;
    }
}

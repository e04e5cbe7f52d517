package dev.loupe.sensors;

import dev.loupe.api.input.Frame;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.slam.ScaleEstimate;
import java.util.Optional;

/** A corrector that waits for the refined map, whose shape is then at its best. */
abstract class SensorCorrector implements ScaleCorrector {
    final MapStore store;
    final RunContext context;

    SensorCorrector(MapStore store, RunContext context) {
        this.store = store;
        this.context = context;
    }

    @Override
    public final Optional<ScaleEstimate> estimate(Frame frame, FramePose pose) {
        return Optional.empty();
    }
}

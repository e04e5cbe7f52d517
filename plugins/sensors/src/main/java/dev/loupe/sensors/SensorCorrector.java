package dev.loupe.sensors;

import dev.loupe.api.map.MapStore;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.plugin.RunContext;

/** A corrector that reads a log, and may deform the map to fit it. */
abstract class SensorCorrector extends FinalCorrector {
    final MapStore store;
    final Optimizer optimizer;
    final RunContext context;

    SensorCorrector(MapStore store, Optimizer optimizer, RunContext context) {
        this.store = store;
        this.optimizer = optimizer;
        this.context = context;
    }
}

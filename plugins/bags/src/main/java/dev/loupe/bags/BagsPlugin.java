package dev.loupe.bags;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** Bags as inputs, and their telemetry. */
public final class BagsPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(BagFormat.class, BagTelemetry.class);
    }
}

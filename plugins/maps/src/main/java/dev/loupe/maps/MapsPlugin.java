package dev.loupe.maps;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The map stores. */
public final class MapsPlugin implements LoupePlugin {
    public MapsPlugin() {}

    @Override
    public List<Class<?>> parts() {
        return List.of(RelativeStore.class, MetricStore.class);
    }
}

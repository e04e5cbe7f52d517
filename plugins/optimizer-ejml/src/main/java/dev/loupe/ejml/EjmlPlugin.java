package dev.loupe.ejml;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The pure-Java optimiser. */
public final class EjmlPlugin implements LoupePlugin {
    public EjmlPlugin() {}

    @Override
    public List<Class<?>> parts() {
        return List.of(EjmlOptimizer.class);
    }
}

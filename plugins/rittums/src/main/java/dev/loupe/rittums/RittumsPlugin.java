package dev.loupe.rittums;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The Rittums bundle's own parts. */
public final class RittumsPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(RittumsTracker.class, RittumsMapper.class);
    }
}

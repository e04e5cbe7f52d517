package dev.loupe.lim;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The Lim bundle's own parts. */
public final class LimPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(LimTracker.class, LimMapper.class);
    }
}

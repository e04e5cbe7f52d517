package dev.loupe.tardif;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The Tardif bundle. */
public final class TardifPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(TardifTracker.class);
    }
}

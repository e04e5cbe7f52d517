package dev.loupe.flow;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The bundle of the {@code general} and {@code drive} pipelines. */
public final class FlowPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(FlowTracker.class, LucasKanade.class);
    }
}

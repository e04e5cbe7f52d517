package dev.loupe.checks;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The checks of a result's geometry. */
public final class ChecksPlugin implements LoupePlugin {
    public ChecksPlugin() {}

    @Override
    public List<Class<?>> parts() {
        return List.of(LinkCheck.class, MatchCheck.class, RigidityCheck.class, StopCheck.class, UncertaintyCheck.class);
    }
}

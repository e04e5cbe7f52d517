package dev.loupe.refinement;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The final refinement. */
public final class RefinementPlugin implements LoupePlugin {
    public RefinementPlugin() {}

    @Override
    public List<Class<?>> parts() {
        return List.of(GlobalRefiner.class);
    }
}

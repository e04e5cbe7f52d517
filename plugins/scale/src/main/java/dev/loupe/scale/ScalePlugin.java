package dev.loupe.scale;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The correctors that measure the road, and the check of any scale. */
public final class ScalePlugin implements LoupePlugin {
    public ScalePlugin() {}

    @Override
    public List<Class<?>> parts() {
        return List.of(GroundPlaneCorrector.class, RoadCorrector.class, ScaleCheck.class);
    }
}

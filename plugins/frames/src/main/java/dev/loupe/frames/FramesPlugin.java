package dev.loupe.frames;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The parts that judge frames by their pixels alone. */
public final class FramesPlugin implements LoupePlugin {

    @Override
    public List<Class<?>> parts() {
        return List.of(AutoMask.class, AppearanceClassifier.class, SharpestSelector.class);
    }
}

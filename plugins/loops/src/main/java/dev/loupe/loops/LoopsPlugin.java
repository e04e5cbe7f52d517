package dev.loupe.loops;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The loop detectors, the verifier and the closers. */
public final class LoopsPlugin implements LoupePlugin {
    public LoopsPlugin() {}

    @Override
    public List<Class<?>> parts() {
        return List.of(
                VocabularyTreeDetector.class,
                FabMapDetector.class,
                PoseGraphCloser.class,
                CausalCloser.class,
                PnpVerifier.class);
    }
}

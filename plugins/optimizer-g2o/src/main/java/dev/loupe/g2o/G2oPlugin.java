package dev.loupe.g2o;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;
import java.util.Optional;

/** The g2o optimiser, where g2o is installed. */
public final class G2oPlugin implements LoupePlugin {
    public G2oPlugin() {}

    @Override
    public List<Class<?>> parts() {
        return List.of(G2oOptimizer.class);
    }

    @Override
    public Optional<String> whyUnavailable() {
        return NativeLibrary.problem();
    }
}

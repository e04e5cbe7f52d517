package dev.loupe.onnx;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** XFeat and LighterGlue. */
public final class OnnxPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(XFeat.class, LighterGlue.class);
    }

    @Override
    public Optional<String> whyUnavailable() {
        try {
            Network.environment();
            return Optional.empty();
        } catch (LinkageError e) {
            return Optional.of("ONNX Runtime's native library does not load on this system: "
                    + Objects.requireNonNullElse(e.getCause(), e));
        }
    }
}

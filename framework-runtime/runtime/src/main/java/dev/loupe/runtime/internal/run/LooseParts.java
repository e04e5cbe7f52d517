package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.part.Blame;
import java.util.List;
import java.util.Optional;

/** A pipeline's parts with a context of their own, and no frame loop. */
public final class LooseParts implements AutoCloseable {
    private final Context context;
    private final Assembly parts;

    public LooseParts(
            PipelineConfig pipeline, CameraModel camera, RunSettings settings, RunListener listener, Object... given) {
        context = new Context(pipeline.seed(), settings, listener, new StageClock());
        parts = new Assembly(
                pipeline, camera, context, Blame.of(pipeline, List.of()), (slot, part) -> part, List.of(given));
    }

    public <T> Optional<T> slot(Class<T> type) {
        return parts.slot(type);
    }

    /** The context closes first, so that no job is running when the parts are closed. */
    @Override
    public void close() {
        context.close();
        parts.close();
    }
}

package dev.loupe.runtime;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.FrameSource;
import dev.loupe.runtime.internal.camera.SharedLens;
import org.jspecify.annotations.NullMarked;

/** An open input with the camera that took it. */
@NullMarked
public record Footage(FrameSource frames, CameraModel camera) implements AutoCloseable {
    /** Whether the camera is only the start of an estimate, for which a pipeline needs a {@code cameraEstimator}. */
    public boolean needsEstimate() {
        return SharedLens.of(camera).filter(lens -> !lens.origin().held()).isPresent();
    }

    @Override
    public void close() {
        frames.close();
    }
}

package dev.loupe.runtime;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.FrameSource;

/** An open input with the camera that took it. */
public record Footage(FrameSource frames, CameraModel camera) implements AutoCloseable {
    @Override
    public void close() {
        frames.close();
    }
}

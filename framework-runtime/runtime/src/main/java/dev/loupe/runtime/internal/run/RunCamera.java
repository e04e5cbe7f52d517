package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.runtime.internal.camera.ForwardingCamera;

/** The camera that the parts of a run get while it is being estimated. The final refinement may replace it once. */
final class RunCamera implements ForwardingCamera {
    private volatile CameraModel model;

    RunCamera(CameraModel model) {
        this.model = model;
    }

    void replace(CameraModel other) {
        model = other;
    }

    @Override
    public CameraModel model() {
        return model;
    }
}

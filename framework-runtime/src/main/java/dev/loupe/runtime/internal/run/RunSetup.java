package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;

/** All that is given to a run besides its frames. */
public record RunSetup(PipelineConfig pipeline, CameraModel camera, RunSettings settings, RunListener listener) {
    PartType partIn(ExtensionPoint slot) {
        return requireNonNull(pipeline.slots().get(slot)).type();
    }
}

package dev.loupe.runtime.internal.run;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import java.util.Optional;

/**
 * All that is given to a run besides its frames.
 *
 * @param start the saved map that the run begins with
 */
public record RunSetup(
        PipelineConfig pipeline,
        CameraModel camera,
        RunSettings settings,
        RunListener listener,
        Optional<MapData> start,
        Optional<Checkpoints.Plan> checkpoints) {
    PartType partIn(ExtensionPoint slot) {
        return requireNonNull(pipeline.slots().get(slot)).type();
    }
}

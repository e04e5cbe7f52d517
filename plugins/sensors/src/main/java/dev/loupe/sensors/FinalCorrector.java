package dev.loupe.sensors;

import dev.loupe.api.input.Frame;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.slam.ScaleEstimate;
import java.util.Optional;

/** A corrector that waits for the refined map, whose shape is then at its best. */
abstract class FinalCorrector implements ScaleCorrector {
    @Override
    public final Optional<ScaleEstimate> estimate(Frame frame, FramePose pose) {
        return Optional.empty();
    }
}

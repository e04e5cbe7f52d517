package dev.loupe.sensors;

import dev.loupe.api.input.Frame;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.api.slam.ScaleEstimate;
import jakarta.inject.Inject;
import java.util.Optional;

/** Puts two correctors in the one slot. */
@Part(
        name = "chain",
        doc = "Two scale correctors, such as the road and then GPS. The scale of the more certain one stands.",
        offers = Capability.SCALE_CHAIN)
final class ChainCorrector implements ScaleCorrector {
    record Options(
            @Option(value = "imu", doc = "Comes first. Only this one may correct the scale during the run.")
            ScaleCorrector first,

            @Option(value = "gps", doc = "Comes second, at the end of the run.")
            ScaleCorrector then) {}

    private final Options options;

    @Inject
    ChainCorrector(Options options) {
        this.options = options;
    }

    @Override
    public Optional<ScaleEstimate> estimate(Frame frame, FramePose pose) {
        return options.first().estimate(frame, pose);
    }

    @Override
    public void conclude(Recording recording) {
        options.first().conclude(recording);
        options.then().conclude(recording);
    }
}

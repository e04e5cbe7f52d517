package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.Calibration;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** The values of a {@code FootageSettings}. */
public record FootageRequest(
        Optional<Calibration> calibration,
        OptionalDouble fieldOfView,
        double framesPerSecond,
        Optional<Path> mask,
        int first,
        int end,
        OptionalInt reduction,
        boolean fixCamera,
        boolean refineCamera,
        boolean looksBeside,
        boolean masksFixedParts,
        boolean insecure,
        Optional<String> topic,
        int threads) {
    public Inputs.Settings inputSettings(boolean acceptsSeveralCameras) {
        return new Inputs.Settings(framesPerSecond, acceptsSeveralCameras, insecure, topic, threads);
    }

    /** A video of masks is decoded like the frames, but has no topic. */
    Inputs.Settings maskSettings() {
        return new Inputs.Settings(1, false, false, Optional.empty(), threads);
    }
}

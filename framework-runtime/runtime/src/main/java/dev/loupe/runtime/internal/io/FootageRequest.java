package dev.loupe.runtime.internal.io;

import dev.loupe.api.input.Calibration;
import dev.loupe.runtime.FootageSettings;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** The values of a {@link FootageSettings}. */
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
        Optional<String> topic) {}

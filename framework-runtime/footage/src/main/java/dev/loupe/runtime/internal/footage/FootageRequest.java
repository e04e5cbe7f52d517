package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.Calibration;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** The values of a {@code FootageSettings}, which explains them. Only a fresh {@link #copy} is ever changed. */
public final class FootageRequest implements Cloneable {
    public Optional<Calibration> calibration = Optional.empty();
    public OptionalDouble fieldOfView = OptionalDouble.empty();
    public double framesPerSecond = 10;
    public Optional<Path> mask = Optional.empty();
    public int first;
    public int end = Integer.MAX_VALUE;
    public OptionalInt reduction = OptionalInt.empty();
    public boolean fixCamera;
    public boolean refineCamera;
    public boolean looksBeside = true;
    public boolean masksFixedParts = true;
    public boolean insecure;
    public Optional<String> topic = Optional.empty();
    public int threads = Runtime.getRuntime().availableProcessors();

    public FootageRequest copy() {
        try {
            return (FootageRequest) clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    public Inputs.Settings inputSettings(boolean acceptsSeveralCameras) {
        return new Inputs.Settings(framesPerSecond, acceptsSeveralCameras, insecure, topic, threads, 0);
    }

    /** A video of masks is decoded like the frames, but has no topic. */
    Inputs.Settings maskSettings() {
        return new Inputs.Settings(1, false, false, Optional.empty(), threads, 0);
    }
}

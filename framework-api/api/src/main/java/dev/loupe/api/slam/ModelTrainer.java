package dev.loupe.api.slam;

import dev.loupe.api.feature.Features;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.InputException;
import java.io.IOException;
import java.io.OutputStream;

/** Learns a {@link LoopDetector}'s model from pictures, ahead of any run. Used by one thread. */
public interface ModelTrainer {
    /** Takes one picture, with the features that the pipeline's detector and descriptor give it. */
    void add(Frame frame, Features features);

    /**
     * Learns from the pictures so far, and writes a model that the detector's options can name.
     *
     * @throws InputException if they are too few
     */
    void save(OutputStream out) throws IOException;
}

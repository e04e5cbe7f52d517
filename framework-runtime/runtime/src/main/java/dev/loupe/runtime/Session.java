package dev.loupe.runtime;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.runtime.internal.run.Run;
import java.util.List;
import java.util.Optional;

/** A run that a program feeds frame by frame, from {@link Loupe#start}. One thread at a time may use it. */
public final class Session implements AutoCloseable {
    private final Run run;
    private final CameraModel camera;
    private int nextIndex;
    private boolean ended;

    Session(Run run, CameraModel camera) {
        this.run = run;
        this.camera = camera;
    }

    /**
     * Tracks the next frame, whose pixels must not change afterwards.
     *
     * @return its world-from-camera pose as it is known now; empty if it has none yet
     * @throws PartException if a part fails; {@link #finish} still gives the result so far
     */
    public Optional<Pose> push(Image image, double seconds) {
        return push(new Frame(nextIndex, seconds, image));
    }

    /** The same, for a frame with a mask, colours, or an index of its own. Indices must rise. */
    public Optional<Pose> push(Frame frame) {
        requireOpen();
        for (Image image : List.of(frame.image(), frame.mask().orElse(frame.image()))) {
            if (image.width() != camera.width() || image.height() != camera.height()) {
                throw new InputException("frame " + frame.index() + " has an image or mask of " + image.width() + "x"
                        + image.height() + ", but the camera takes " + camera.width() + "x" + camera.height());
            }
        }
        if (frame.index() < nextIndex || !Double.isFinite(frame.time())) {
            throw new InputException("the next frame needs an index from " + nextIndex + " and a finite time, not "
                    + frame.index() + " and " + frame.time());
        }
        nextIndex = frame.index() + 1;
        return run.push(frame);
    }

    /** Ends the run, and gives every frame's final pose and the map. */
    public RunOutcome finish() {
        requireOpen();
        try {
            return run.finish(true);
        } finally {
            close();
        }
    }

    private void requireOpen() {
        if (ended) {
            throw new IllegalStateException("the session has ended");
        }
    }

    /** Stops its threads and frees its native memory. */
    @Override
    public void close() {
        ended = true;
        run.close();
    }
}

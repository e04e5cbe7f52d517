package dev.loupe.api.input;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.plugin.Capability;

/**
 * Changes the images or masks of footage before they are tracked. Every installed filter is offered every input, in the
 * order of their names. Of those that offer {@link Capability#AUTO_MASK} only one runs, after the others.
 */
public interface FrameFilter {
    /** What is known of the footage. Implemented by the runtime; it may gain methods. */
    interface Context {
        /** The camera of the frames, or the start of its estimate. */
        CameraModel camera();

        /** By how much the input's width and height were divided. A frame holds on to its colours at the full size. */
        int reduction();
    }

    /**
     * Returns {@code frames} itself, or a {@link FilteredSource} of it with the same size, indices and times. Footage
     * that is tracked again is filtered again, and must come out the same.
     */
    FrameSource filter(FrameSource frames, Context context);
}

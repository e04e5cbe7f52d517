package dev.loupe.api.track;

import dev.loupe.api.input.Image;

/** Follows points from one image into the next. It keeps no state, and may be called from several threads. */
public interface PointTracker {
    /** What a tracker keeps of an image between calls, such as its pyramid. Only that tracker can read it. */
    interface Prepared {}

    /** The form, of the same size, in which {@link #track} gets an image. */
    default Image prepare(Image image) {
        return image;
    }

    /**
     * Finds each point again, near where it is predicted. It changes none of its arguments.
     *
     * @param points an x and a y for each point, in pixels of {@code from}
     * @param predicted the same in {@code to}
     * @param window the side in pixels of the patch to compare; a tracker asks for more when it doubts its prediction
     * @return an x and a y for each point in {@code to}; NaN where it was not found
     */
    float[] track(Image from, Image to, float[] points, float[] predicted, int window);

    /** Called once a frame, on a worker. Override it and {@link #trackFrames} to keep more than an image. */
    default Prepared prepareFrame(Image image) {
        return new PreparedImage(prepare(image));
    }

    /** As {@link #track}, between two results of {@link #prepareFrame}. */
    default float[] trackFrames(Prepared from, Prepared to, float[] points, float[] predicted, int window) {
        return track(((PreparedImage) from).image(), ((PreparedImage) to).image(), points, predicted, window);
    }
}

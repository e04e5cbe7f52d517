package dev.loupe.flow;

import dev.loupe.api.input.Image;

/** Tells a frozen video from a live one. It reads the images as they came, and only where the mask is open. */
final class FrozenFrames {
    /** A frozen frame differs round the tracks by less than a shift of this size would make it. */
    private static final double MAX_SHIFT_PIXELS = 0.25;

    /** A larger mean difference is a sensor's noise, or motion, and not a video's coding. */
    private static final double MAX_MEAN_GREY_DIFFERENCE = 0.5;

    private static final int MAX_TRACKS = 64;
    private static final int WINDOW_RADIUS_PIXELS = 3;
    private static final int SAMPLE_STEP_PIXELS = 3;

    private FrozenFrames() {}

    /** Whether a frame is the one before again, up to the noise of coding. The tracks are as that one shows them. */
    static boolean repeats(FlowFrame frame, FlowFrame before, TrackTable tracks) {
        Image then = before.frame().image();
        return isStillAt(tracks, frame, then) && isStillOverall(frame, then);
    }

    /** A few lights on black hardly move the image's mean, so tracks are measured against their own slopes. */
    private static boolean isStillAt(TrackTable tracks, FlowFrame frame, Image then) {
        Image now = frame.frame().image();
        int count = Math.min(tracks.size(), MAX_TRACKS);
        long difference = 0;
        long slopes = 0;
        for (int n = 0; n < count; n++) {
            int row = n * tracks.size() / count;
            for (int v = -WINDOW_RADIUS_PIXELS; v <= WINDOW_RADIUS_PIXELS; v++) {
                for (int u = -WINDOW_RADIUS_PIXELS; u <= WINDOW_RADIUS_PIXELS; u++) {
                    int x = (int) tracks.x[row] + u;
                    int y = (int) tracks.y[row] + v;
                    if (frame.isUsable(x, y, 0)) {
                        int grey = then.at(x, y);
                        difference += Math.abs(now.at(x, y) - grey);
                        slopes += Math.abs(then.at(x + 1, y) - grey) + Math.abs(then.at(x, y + 1) - grey);
                    }
                }
            }
        }
        // A shift meets the slope along one axis, which is half of the sum.
        return difference <= MAX_SHIFT_PIXELS * slopes / 2;
    }

    private static boolean isStillOverall(FlowFrame frame, Image then) {
        long difference = 0;
        long pixels = 0;
        for (int y = 0; y < frame.height(); y += SAMPLE_STEP_PIXELS) {
            for (int x = 0; x < frame.width(); x += SAMPLE_STEP_PIXELS) {
                if (frame.isUsable(x, y, 0)) {
                    difference += Math.abs(frame.frame().image().at(x, y) - then.at(x, y));
                    pixels++;
                }
            }
        }
        return difference < MAX_MEAN_GREY_DIFFERENCE * pixels;
    }
}

package dev.loupe.api.input;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.math.Pose;
import dev.loupe.api.plugin.Capability;
import java.util.Optional;

/**
 * Changes the images or masks of footage before they are tracked. Those in a pipeline's list {@code filters} run in
 * order. The one that offers {@link Capability#AUTO_MASK} runs before them, unless the list places it.
 */
public interface FrameFilter {
    /** What is known of the footage. Implemented by the runtime; it may gain methods. */
    interface Context {
        /** The camera of the frames, or the start of its estimate. */
        CameraModel camera();

        /** By how much the input's width and height were divided. A frame holds on to its colours at the full size. */
        int reduction();

        /**
         * The world-from-camera pose of one of the last 100 frames in its map, as it is known now. Always empty unless
         * the filter {@linkplain #readsPoses says that it reads them}.
         */
        default Optional<Pose> pose(int frame) {
            return Optional.empty();
        }
    }

    /**
     * Returns {@code frames} itself, or a {@link FilteredSource} of it with the same size, indices and times. Footage
     * that is tracked again is filtered again, and must come out the same.
     */
    FrameSource filter(FrameSource frames, Context context);

    /** Whether it asks for poses. Each frame is then read only once the one before is tracked, which is slower. */
    default boolean readsPoses() {
        return false;
    }
}

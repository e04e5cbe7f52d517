package dev.loupe.api.feature;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import java.util.Optional;

/**
 * Finds keypoints in an image. Called from several threads at once, so it keeps no state between calls; the same image
 * gives the same keypoints in the same order.
 */
public interface Detector {
    /** Keypoints inside the image, none where {@code mask} is black. A featureless image gives none. */
    Keypoints detect(Image image, Optional<Image> mask);

    /** The same for a whole frame. Trackers call this one, so a detector that wants colour can override it. */
    default Keypoints detect(Frame frame) {
        return detect(frame.image(), frame.mask());
    }
}

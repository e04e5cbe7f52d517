package dev.loupe.api.feature;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;

/**
 * Describes the image around keypoints. Its {@link Part} offers {@link Capability#BINARY_DESCRIPTORS} or
 * {@link Capability#FLOAT_DESCRIPTORS}. Called from several threads at once, so it keeps no state between calls.
 */
public interface Descriptor {
    /**
     * One row for every keypoint, in their order, whichever detector found them and however near the border. Rows
     * may be left to be computed on first use: see {@link Descriptors#onDemand}.
     */
    Descriptors describe(Image image, Keypoints keypoints);

    /** The same for a whole frame. Trackers call this one, so a descriptor that wants colour can override it. */
    default Descriptors describeIn(Frame frame, Keypoints keypoints) {
        return describe(frame.image(), keypoints);
    }
}

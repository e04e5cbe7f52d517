package dev.loupe.api.feature;

import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import dev.loupe.api.plugin.Part;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Detects and describes in one pass, as a neural network does. It can be named wherever a pipeline takes a {@link
 * Detector} or a {@link Descriptor}. The runtime remembers recent results, so {@link #extract} runs once for an image
 * however many of those places ask. Called from several threads at once. Its {@link Part} offers a kind of descriptor,
 * as a {@link Descriptor}'s does.
 */
public interface FeatureExtractor {
    /**
     * Does the costly work on one image. The same image gives the same result.
     *
     * @param colour makes the same view in colour when it is asked; empty for grey footage
     */
    Extraction extract(Image image, Optional<Supplier<Photo>> colour);

    /** What was found in one image. It may be used from several threads at once. */
    interface Extraction {
        /** Keypoints inside the image, none where {@code mask} is black. A featureless image gives none. */
        Keypoints keypoints(Optional<Image> mask);

        /** One row for each keypoint, in order. They may be another detector's, or places a tracker has followed. */
        Descriptors describe(Keypoints keypoints);

        /** For an extractor that describes only its own keypoints: any other place gets the row of the nearest one. */
        static Extraction of(Keypoints keypoints, Descriptors descriptors) {
            return new SparseExtraction(keypoints, descriptors);
        }
    }
}

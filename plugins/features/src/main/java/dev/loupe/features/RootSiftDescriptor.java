package dev.loupe.features;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;

/** SIFT under the Hellinger distance, after Arandjelovic and Zisserman. */
@Part(
        name = "root-sift",
        doc = "SIFT with the square root of each bin's share, which matches better across wide baselines.",
        offers = Capability.FLOAT_DESCRIPTORS)
final class RootSiftDescriptor implements Descriptor {
    @Inject
    RootSiftDescriptor() {
        OpenCv.load();
    }

    @Override
    public Descriptors describe(Image image, Keypoints keypoints) {
        return SiftDescriptor.describe(image, keypoints, true);
    }
}

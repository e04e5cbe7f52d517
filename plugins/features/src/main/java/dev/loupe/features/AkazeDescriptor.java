package dev.loupe.features;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import org.opencv.features2d.AKAZE;

/** OpenCV's AKAZE descriptor, for the keypoints of any detector. */
@Part(
        name = "akaze",
        doc = "AKAZE's 486 bits of local differences, at each keypoint's scale.",
        offers = Capability.BINARY_DESCRIPTORS)
record AkazeDescriptor(Options options) implements Descriptor {
    /** That of a blob on the first level of its scale space, which alone is built. */
    static final double DIAMETER = 4.8;

    private static final int PADDING = 40;

    record Options(
            @Option(
                    value = "false",
                    doc =
                            "Turn each patch to its main gradient; upright is more distinctive while the camera does not roll.")
            boolean oriented) {}

    @Inject
    AkazeDescriptor {
        OpenCv.load();
    }

    @Override
    public Descriptors describe(Image image, Keypoints keypoints) {
        int kind = options.oriented() ? AKAZE.DESCRIPTOR_MLDB : AKAZE.DESCRIPTOR_MLDB_UPRIGHT;
        return PatchRows.describe(AKAZE.create(kind, 0, 3, 0.001f, 1, 1), image, keypoints, PADDING, DIAMETER, false);
    }
}

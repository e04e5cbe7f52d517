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
import org.opencv.features2d.ORB;

/** OpenCV's ORB descriptor, for the keypoints of any detector. */
@Part(name = "orb", doc = "256-bit ORB at each keypoint's scale.", offers = Capability.BINARY_DESCRIPTORS)
record OrbDescriptor(Options options) implements Descriptor {
    private static final int RADIUS = 15;
    private static final int PADDING = 24;

    record Options(
            @Option(
                    value = "true",
                    doc =
                            "Turn each patch to its centre of brightness; false is more distinctive while the camera does not roll.")
            boolean oriented) {}

    @Inject
    OrbDescriptor {
        OpenCv.load();
    }

    @Override
    public Descriptors describe(Image image, Keypoints keypoints) {
        return PatchRows.describe(
                ORB.create(keypoints.size(), 1.2f, 1, RADIUS),
                image,
                keypoints,
                PADDING,
                2 * RADIUS + 1,
                options.oriented());
    }
}

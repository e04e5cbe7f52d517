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
import org.opencv.xfeatures2d.SURF;

/** OpenCV's SURF descriptor, for the keypoints of any detector. */
@Part(
        name = "surf",
        doc = "64-float SURF at each keypoint's scale. SURF is patented in some countries.",
        offers = Capability.FLOAT_DESCRIPTORS)
record SurfDescriptor(Options options) implements Descriptor {
    private static final int LENGTH = 64;

    record Options(
            @Option(
                    value = "false",
                    doc =
                            "Turn each patch to its main gradient; upright is more distinctive while the camera does not roll.")
            boolean oriented) {}

    @Inject
    SurfDescriptor {
        OpenCv.load();
    }

    @Override
    public Descriptors describe(Image image, Keypoints keypoints) {
        Corners wanted = new Corners(keypoints.size());
        for (int i = 0; i < keypoints.size(); i++) {
            wanted.set(i, keypoints.x(i), keypoints.y(i), SurfDetector.UNIT_SIZE * keypoints.scale(i), -1);
        }
        return wanted.describe(SURF.create(0, 1, 1, false, !options.oriented()), image, LENGTH, false);
    }
}

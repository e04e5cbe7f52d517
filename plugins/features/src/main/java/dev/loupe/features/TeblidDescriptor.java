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
import org.opencv.xfeatures2d.TEBLID;

/** OpenCV's TEBLID, after Suárez, Buenaposada and Baumela, for the keypoints of any detector. */
@Part(
        name = "teblid",
        doc = "TEBLID: learned comparisons of boxes, at each keypoint's scale.",
        offers = Capability.BINARY_DESCRIPTORS)
record TeblidDescriptor(Options options) implements Descriptor {
    private static final int PATCH = 31;
    private static final int PADDING = 32;

    /** OpenCV's codes for the two lengths. */
    private static final int SIZE_256 = 102;

    private static final int SIZE_512 = 103;

    record Options(
            @Option(value = "256", min = 256, max = 512, doc = "The length in bits, 256 or 512.")
            int bits,

            @Option(
                    value = "false",
                    doc =
                            "Turn each patch to its centre of brightness; upright is more distinctive while the camera does not roll.")
            boolean oriented) {
        Options {
            if (bits % 256 != 0) {
                throw new IllegalArgumentException("bits must be 256 or 512, not " + bits);
            }
        }
    }

    @Inject
    TeblidDescriptor {
        OpenCv.load();
    }

    @Override
    public Descriptors describe(Image image, Keypoints keypoints) {
        TEBLID teblid = TEBLID.create(1, options.bits() == 256 ? SIZE_256 : SIZE_512);
        return PatchRows.describe(teblid, image, keypoints, PADDING, PATCH, options.oriented());
    }
}

package dev.loupe.features;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import org.opencv.features2d.BRISK;

/** OpenCV's BRISK descriptor, for the keypoints of any detector. */
@Part(
        name = "brisk",
        doc = "512-bit BRISK at each keypoint's scale, turned to its own direction.",
        offers = Capability.BINARY_DESCRIPTORS)
final class BriskDescriptor implements Descriptor {
    /** That of a corner in the full image. */
    static final double DIAMETER = 12;

    private static final int PADDING = 32;

    /** Making one fills a table of 40 MB, which describing only reads. */
    private final BRISK brisk;

    @Inject
    BriskDescriptor() {
        OpenCv.load();
        brisk = BRISK.create();
    }

    @Override
    public Descriptors describe(Image image, Keypoints keypoints) {
        return PatchRows.describe(brisk, image, keypoints, PADDING, DIAMETER, false);
    }
}

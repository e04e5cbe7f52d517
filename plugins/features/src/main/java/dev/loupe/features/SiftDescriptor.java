package dev.loupe.features;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;

/** OpenCV's SIFT descriptor, for the keypoints of any detector. */
@Part(
        name = "sift",
        doc = "128-float SIFT, at a blob's size and direction; upright for corners.",
        offers = Capability.FLOAT_DESCRIPTORS)
final class SiftDescriptor implements Descriptor {
    static final int LAYERS = 3;

    /** The diameter of a blob on the first layer of the full image. */
    static final double FIRST_DIAMETER = 3.2;

    private static final int LENGTH = 128;
    private static final int SMALLEST_OCTAVE = 8;

    @Inject
    SiftDescriptor() {
        OpenCv.load();
    }

    @Override
    public Descriptors describe(Image image, Keypoints keypoints) {
        return describe(image, keypoints, false);
    }

    static Descriptors describe(Image image, Keypoints keypoints, boolean root) {
        int octaves = Math.getExponent(Math.max(1, Math.min(image.width(), image.height()) / SMALLEST_OCTAVE)) + 1;
        Corners wanted = new Corners(keypoints.size());
        for (int i = 0; i < keypoints.size(); i++) {
            double diameter = keypoints.diameter(i) > 0 ? keypoints.diameter(i) : FIRST_DIAMETER * keypoints.scale(i);
            double degrees = (Math.toDegrees(keypoints.angle(i)) % 360 + 360) % 360;
            wanted.set(i, keypoints.x(i), keypoints.y(i), diameter, degrees);
            // The smallest blobs are described in the full image: a doubled one would cost four times as much.
            long nearest = Math.round(LAYERS * Math.log(diameter / FIRST_DIAMETER) / Math.log(2));
            int step = (int) Math.max(0, Math.min(LAYERS * octaves - 1, nearest));
            wanted.setLayer(i, step / LAYERS, step % LAYERS);
        }
        return wanted.describe(SiftDetector.sift(0), image, LENGTH, root);
    }
}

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
import java.util.stream.IntStream;
import org.opencv.xfeatures2d.SURF;

/** OpenCV's SURF descriptor, for the keypoints of any detector. */
@Part(
        name = "surf",
        doc = "64-float SURF at each keypoint's scale. SURF is patented in some countries.",
        offers = Capability.FLOAT_DESCRIPTORS)
final class SurfDescriptor implements Descriptor {
    private static final int LENGTH = 64;

    record Options(
            @Option(
                    value = "false",
                    doc =
                            "Turn each patch to its main gradient; upright is more distinctive while the camera does not roll.")
            boolean oriented) {}

    private final Options options;

    @Inject
    SurfDescriptor(Options options) {
        OpenCv.load();
        this.options = options;
    }

    @Override
    public Descriptors describe(Image image, Keypoints keypoints) {
        Corners wanted = new Corners(keypoints.size());
        IntStream.range(0, keypoints.size())
                .forEach(i ->
                        wanted.set(i, keypoints.x(i), keypoints.y(i), SurfDetector.UNIT_SIZE * keypoints.scale(i), -1));
        return wanted.describe(SURF.create(0, 1, 1, false, !options.oriented()), image, LENGTH, false);
    }
}

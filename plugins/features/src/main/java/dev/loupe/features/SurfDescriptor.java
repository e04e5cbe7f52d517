package dev.loupe.features;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.opencv.core.Mat;
import org.opencv.core.MatOfKeyPoint;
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
        // A keypoint that OpenCV drops, or a blank patch, keeps this unit vector.
        float[] values = new float[LENGTH * keypoints.size()];
        Arrays.fill(values, (float) (1 / Math.sqrt(LENGTH)));
        Corners wanted = new Corners(keypoints.size());
        IntStream.range(0, keypoints.size())
                .forEach(i ->
                        wanted.set(i, keypoints.x(i), keypoints.y(i), SurfDetector.UNIT_SIZE * keypoints.scale(i), -1));
        try (Mats mats = new Mats()) {
            MatOfKeyPoint placed = mats.own(wanted.toMat());
            Mat rows = mats.create();
            if (keypoints.size() > 0) {
                SURF.create(0, 1, 1, false, !options.oriented()).compute(mats.own(OpenCv.view(image)), placed, rows);
            }
            Corners kept = new Corners(placed);
            float[] row = new float[LENGTH];
            for (int n = 0; n < kept.size(); n++) {
                rows.get(n, 0, row);
                if (IntStream.range(0, LENGTH).anyMatch(k -> row[k] != 0)) {
                    System.arraycopy(row, 0, values, LENGTH * kept.label(n), LENGTH);
                }
            }
        }
        return Descriptors.ofFloats(values, LENGTH);
    }
}

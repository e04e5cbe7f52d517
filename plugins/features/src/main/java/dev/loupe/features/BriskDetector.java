package dev.loupe.features;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import java.util.Optional;
import org.opencv.features2d.BRISK;

/** OpenCV's BRISK corners. */
@Part(
        name = "brisk",
        doc = "BRISK's corners: AGAST on a pyramid, placed between pixels and scales, and spread over a grid.")
final class BriskDetector implements Detector {
    private static final int CELLS = 100;

    record Options(
            @Option(value = "15", min = 1, max = 254, doc = "The least contrast of a corner, in grey levels.")
            int threshold,

            @Option(value = "2000", min = 10, max = 100_000, doc = "The most corners in an image.")
            int maxFeatures,

            @Option(value = "2", min = 0, max = 6, doc = "How many octaves; 0 is the full image alone.")
            int octaves) {}

    private final int maxFeatures;
    private final BRISK brisk;

    @Inject
    BriskDetector(Options options) {
        OpenCv.load();
        maxFeatures = options.maxFeatures();
        brisk = BRISK.create(options.threshold(), options.octaves());
    }

    @Override
    public Keypoints detect(Image image, Optional<Image> mask) {
        Corners corners = Corners.detect(brisk, image);
        return corners.keypoints(
                corners.best(image, mask, CELLS, maxFeatures), size -> Math.max(1, size / BriskDescriptor.DIAMETER));
    }
}

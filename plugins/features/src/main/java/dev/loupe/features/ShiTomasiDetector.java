package dev.loupe.features;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import java.util.Optional;
import org.opencv.features2d.GFTTDetector;

/** OpenCV's good features to track. */
@Part(
        name = "shi-tomasi",
        doc = "Corners with a strong gradient in their weakest direction, on one scale, spread over a grid.")
record ShiTomasiDetector(Options options) implements Detector {
    private static final int CELLS = 100;

    record Options(
            @Option(
                    value = "0.002",
                    min = 1e-6,
                    max = 1,
                    doc = "The least strength of a corner, as a share of the strongest one's.")
            double threshold,

            @Option(value = "2000", min = 10, max = 100_000, doc = "The most corners in an image.")
            int maxFeatures,

            @Option(value = "3", min = 0, max = 100, doc = "The least distance between two corners, in pixels.")
            double spacing) {}

    @Inject
    ShiTomasiDetector {
        OpenCv.load();
    }

    @Override
    public Keypoints detect(Image image, Optional<Image> mask) {
        Corners corners = Corners.detect(GFTTDetector.create(0, options.threshold(), options.spacing()), image);
        return corners.keypoints(corners.best(image, mask, CELLS, options.maxFeatures()), size -> 1);
    }
}

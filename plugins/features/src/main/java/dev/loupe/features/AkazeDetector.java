package dev.loupe.features;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import java.util.Optional;
import org.opencv.features2d.AKAZE;

/** OpenCV's AKAZE blobs. */
@Part(name = "akaze", doc = "AKAZE's blobs in a scale space that keeps edges sharp, spread over a grid.")
record AkazeDetector(Options options) implements Detector {
    private static final int CELLS = 100;

    record Options(
            @Option(value = "0.0001", min = 0.000001, max = 1, doc = "The least response of a blob; OpenCV's is 0.001.")
            double threshold,

            @Option(value = "2000", min = 10, max = 100_000, doc = "The most blobs in an image.")
            int maxFeatures) {}

    @Inject
    AkazeDetector {
        OpenCv.load();
    }

    @Override
    public Keypoints detect(Image image, Optional<Image> mask) {
        Corners blobs =
                Corners.detect(AKAZE.create(AKAZE.DESCRIPTOR_MLDB_UPRIGHT, 0, 3, (float) options.threshold()), image);
        return blobs.keypoints(
                blobs.best(image, mask, CELLS, options.maxFeatures()),
                size -> Math.max(1, size / AkazeDescriptor.DIAMETER));
    }
}

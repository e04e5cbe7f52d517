package dev.loupe.features;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import java.util.Optional;
import org.opencv.core.CvType;
import org.opencv.features2d.SIFT;

/** OpenCV's SIFT blobs. */
@Part(name = "sift", doc = "SIFT's blobs, each with its size and direction, spread over a grid.")
final class SiftDetector implements Detector {
    /** Up to this diameter in pixels a blob is placed about as well as a corner in the full image. */
    static final double UNIT_DIAMETER = 6;

    private static final int CELLS = 12;

    record Options(
            @Option(value = "0.012", min = 0, max = 1, doc = "The least contrast of a blob; Lowe's value is 0.04 here.")
            double threshold,

            @Option(value = "2000", min = 10, max = 100_000, doc = "The most blobs in an image.")
            int maxFeatures) {}

    private final Options options;

    @Inject
    SiftDetector(Options options) {
        OpenCv.load();
        this.options = options;
    }

    /** Without the precise upscaling every blob is a quarter of a pixel off. */
    static SIFT sift(double threshold) {
        return SIFT.create(
                0, SiftDescriptor.LAYERS, threshold, 10, SiftDescriptor.FIRST_DIAMETER / 2, CvType.CV_32F, true);
    }

    @Override
    public Keypoints detect(Image image, Optional<Image> mask) {
        Corners blobs = Corners.detect(sift(options.threshold()), image);
        Keypoints.Builder keypoints = Keypoints.builder();
        blobs.best(image, mask, CELLS, options.maxFeatures())
                .forEach(i -> keypoints.addBlob(
                        blobs.x(i),
                        blobs.y(i),
                        Math.max(1, blobs.diameter(i) / UNIT_DIAMETER),
                        blobs.response(i),
                        blobs.diameter(i),
                        Math.toRadians(blobs.degrees(i))));
        return keypoints.build();
    }
}

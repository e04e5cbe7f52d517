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
record SiftDetector(Options options) implements Detector {
    /** Up to this diameter in pixels a blob is placed about as well as a corner in the full image. */
    static final double UNIT_DIAMETER = 6;

    private static final int CELLS = 12;

    record Options(
            @Option(value = "0.012", min = 0, max = 1, doc = "The least contrast of a blob; Lowe's value is 0.04 here.")
            double threshold,

            @Option(value = "2000", min = 10, max = 100_000, doc = "The most blobs in an image.")
            int maxFeatures) {}

    @Inject
    SiftDetector {
        OpenCv.load();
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
        for (int i : blobs.best(image, mask, CELLS, options.maxFeatures())) {
            double scale = Math.max(1, blobs.diameter(i) / UNIT_DIAMETER);
            double angle = Math.toRadians(blobs.degrees(i));
            keypoints.addBlob(blobs.x(i), blobs.y(i), scale, blobs.response(i), blobs.diameter(i), angle);
        }
        return keypoints.build();
    }
}

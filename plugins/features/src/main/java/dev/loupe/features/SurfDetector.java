package dev.loupe.features;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import java.util.Optional;
import org.opencv.xfeatures2d.SURF;

/** OpenCV's SURF blobs. */
@Part(name = "surf", doc = "SURF blobs, spread over a grid. SURF is patented in some countries.")
record SurfDetector(Options options) implements Detector {
    /** The filter size, in pixels, that counts as scale 1. */
    static final double UNIT_SIZE = 15;

    private static final int CELLS = 100;

    record Options(
            @Option(value = "50", min = 0, max = 100_000, doc = "The least determinant of the Hessian.")
            double threshold,

            @Option(value = "1200", min = 10, max = 100_000, doc = "The most blobs in an image.")
            int maxFeatures,

            @Option(value = "2", min = 1, max = 6, doc = "How many octaves of scale.")
            int octaves) {}

    @Inject
    SurfDetector {
        OpenCv.load();
    }

    @Override
    public Keypoints detect(Image image, Optional<Image> mask) {
        Corners blobs = Corners.detect(SURF.create(options.threshold(), options.octaves(), 2, false, true), image);
        int[] best = blobs.best(image, mask, CELLS, options.maxFeatures());
        return blobs.keypoints(best, size -> Math.max(1, size / UNIT_SIZE));
    }
}

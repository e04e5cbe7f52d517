package dev.loupe.features;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import java.util.Optional;
import org.opencv.features2d.ORB;

/** OpenCV's ORB corners. */
@Part(name = "orb", doc = "ORB's corners: FAST on a pyramid, ranked by Harris's measure and spread over a grid.")
record OrbDetector(Options options) implements Detector {
    private static final float SCALE_FACTOR = 1.2f;
    private static final int PATCH = 31;
    private static final int BORDER = 8;
    private static final int CELLS = 100;
    /** OpenCV keeps the strongest anywhere, so it is asked for more than the grid will take. */
    private static final int OVERSAMPLING_FACTOR = 4;

    record Options(
            @Option(value = "10", min = 1, max = 254, doc = "The least contrast of a corner, in grey levels.")
            int threshold,

            @Option(value = "2000", min = 10, max = 100_000, doc = "The most corners in an image.")
            int maxFeatures,

            @Option(value = "4", min = 1, max = 12, doc = "How many scales, each 1.2 times the one before.")
            int levels) {}

    @Inject
    OrbDetector {
        OpenCv.load();
    }

    @Override
    public Keypoints detect(Image image, Optional<Image> mask) {
        int asked = OVERSAMPLING_FACTOR * options.maxFeatures();
        ORB orb = ORB.create(
                asked, SCALE_FACTOR, options.levels(), BORDER, 0, 2, ORB.HARRIS_SCORE, PATCH, options.threshold());
        Corners corners = Corners.detect(orb, image);
        return corners.keypoints(corners.best(image, mask, CELLS, options.maxFeatures()), size -> size / PATCH);
    }
}

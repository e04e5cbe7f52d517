package dev.loupe.features;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

@Part(name = "fast-anms", doc = "FAST corners on several scales, each thinned by adaptive non-maximum suppression.")
record FastAnmsDetector(Options options) implements Detector {
    record Options(
            @Option(
                    value = "10",
                    min = 1,
                    max = 254,
                    doc = "The least contrast of a corner in the full image, in grey levels.")
            int threshold,

            @Option(value = "0.85", min = 0.1, max = 1, doc = "The threshold's share that is left at each next scale.")
            double thresholdFalloff,

            @Option(value = "400", min = 10, max = 100_000, doc = "The most corners in the full image.")
            int corners,

            @Option(value = "0.75", min = 0.1, max = 1, doc = "The corners' share that is left at each next scale.")
            double falloff,

            @Option(value = "4", min = 1, max = 12, doc = "How many scales.")
            int levels,

            @Option(value = "1.4", min = 1.05, max = 2, doc = "The reduction from one scale to the next.")
            double scaleFactor,

            @Option(
                    value = "7.5",
                    min = 0,
                    max = 100,
                    doc = "The least distance from a corner to a stronger one, in pixels at the corner's scale.")
            double minRadius) {}

    @Inject
    FastAnmsDetector {
        OpenCv.load();
    }

    @Override
    public Keypoints detect(Image image, Optional<Image> mask) {
        Keypoints.Builder keypoints = Keypoints.builder();
        double wanted = options.corners();
        IntUnaryOperator threshold =
                n -> (int) Math.ceil(options.threshold() * Math.pow(options.thresholdFalloff(), n));
        for (FastLevel level : FastLevel.pyramid(image, mask, options.levels(), options.scaleFactor(), threshold)) {
            int count = (int) Math.round(wanted);
            Suppression suppression = new Suppression(level.corners(), level.width(), level.height());
            level.addTo(keypoints, suppression.rank(level.usable(), options.minRadius(), count), count, 0);
            wanted *= options.falloff();
        }
        return keypoints.build();
    }
}

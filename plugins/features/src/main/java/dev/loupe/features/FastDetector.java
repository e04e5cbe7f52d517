package dev.loupe.features;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import java.util.Optional;

@Part(name = "fast", doc = "FAST corners on one or more scales, spread over a grid and placed between pixels.")
record FastDetector(Options options) implements Detector {
    record Options(
            @Option(value = "10", min = 1, max = 254, doc = "The least contrast of a corner, in grey levels.")
            int threshold,

            @Option(value = "2000", min = 10, max = 100_000, doc = "The most corners in an image.")
            int maxFeatures,

            @Option(value = "4", min = 1, max = 12, doc = "How many scales; 1 is the full image alone.")
            int levels,

            @Option(value = "1.3", min = 1.05, max = 2, doc = "The reduction from one scale to the next.")
            double scaleFactor,

            @Option(
                    value = "200",
                    min = 1,
                    max = 10_000,
                    doc = "About how many grid cells share the corners evenly; 1 takes the strongest anywhere.")
            int cells,

            @Option(
                    value = "0",
                    min = 0,
                    max = 100,
                    doc =
                            "Drop corners whose gradient across their weakest direction is below this, in grey levels a pixel.")
            double minShiTomasi) {}

    @Inject
    FastDetector {
        OpenCv.load();
    }

    @Override
    public Keypoints detect(Image image, Optional<Image> mask) {
        Keypoints.Builder keypoints = Keypoints.builder();
        int remaining = options.maxFeatures();
        int levelsLeft = options.levels();
        double shrink = 1 / options.scaleFactor();
        for (FastLevel level :
                FastLevel.pyramid(image, mask, options.levels(), options.scaleFactor(), n -> options.threshold())) {
            int count = (int) Math.round(remaining * (1 - shrink) / (1 - Math.pow(shrink, levelsLeft--)));
            int[] order = level.corners().spread(level.usable(), level.width(), level.height(), options.cells());
            remaining -= level.addTo(keypoints, order, count, options.minShiTomasi());
        }
        return keypoints.build();
    }
}

package dev.loupe.features;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.opencv.core.Mat;
import org.opencv.core.MatOfKeyPoint;
import org.opencv.features2d.FastFeatureDetector;

/** FAST corners on an image pyramid, spread over a grid. */
@Part(name = "fast", doc = "FAST corners on one or more scales, spread over a grid and placed between pixels.")
final class FastDetector implements Detector {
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

    private final Options options;

    @Inject
    FastDetector(Options options) {
        OpenCv.load();
        this.options = options;
    }

    @Override
    public Keypoints detect(Image image, Optional<Image> mask) {
        Keypoints.Builder keypoints = Keypoints.builder();
        int remaining = options.maxFeatures();
        try (Mats mats = new Mats()) {
            Mat reduced = mats.own(OpenCv.view(image));
            for (int level = 0; level < options.levels(); level++) {
                double scale = Math.pow(options.scaleFactor(), level);
                Reduction reduction = Reduction.of(image, scale);
                reduced = reduction.apply(reduced, mats);
                double shrink = 1 / options.scaleFactor();
                double share = (1 - shrink) / (1 - Math.pow(shrink, options.levels() - level));
                remaining -=
                        detectLevel(reduced, reduction, scale, mask, (int) Math.round(remaining * share), keypoints);
            }
        }
        return keypoints.build();
    }

    private int detectLevel(
            Mat reduced,
            Reduction reduction,
            double scale,
            Optional<Image> mask,
            int count,
            Keypoints.Builder keypoints) {
        Corners corners;
        try (Mats mats = new Mats()) {
            MatOfKeyPoint found = mats.own(new MatOfKeyPoint());
            FastFeatureDetector.create(options.threshold(), true).detect(reduced, found);
            corners = new Corners(found);
        }
        int width = reduction.width();
        int height = reduction.height();
        IntPredicate allowed = i -> Math.min(corners.x(i), width - 1 - corners.x(i)) >= FastPeak.MARGIN
                && Math.min(corners.y(i), height - 1 - corners.y(i)) >= FastPeak.MARGIN
                && isOpen(mask, reduction.fullX(corners.x(i)), reduction.fullY(corners.y(i)));
        int[] chosen = corners.spread(width, height, Math.sqrt((double) width * height / options.cells()), allowed);
        byte[] pixels = OpenCv.bytes(reduced);
        FastPeak peak = new FastPeak(pixels, width);
        int added = 0;
        for (int n = 0; n < chosen.length && added < count; n++) {
            int i = chosen[n];
            if (options.minShiTomasi() > 0
                    && ShiTomasi.at(pixels, corners.y(i) * width + corners.x(i), width) < options.minShiTomasi()) {
                continue;
            }
            peak.fit(corners.x(i), corners.y(i));
            double x = reduction.fullX(corners.x(i) + peak.offsetX());
            double y = reduction.fullY(corners.y(i) + peak.offsetY());
            if (isOpen(mask, x, y)) {
                keypoints.add(x, y, scale, corners.response(i));
                added++;
            }
        }
        return added;
    }

    private static boolean isOpen(Optional<Image> mask, double x, double y) {
        return mask.isEmpty() || mask.get().at((int) Math.round(x), (int) Math.round(y)) != 0;
    }
}

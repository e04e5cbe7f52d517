package dev.loupe.features;

import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.opencv.core.Mat;
import org.opencv.features2d.FastFeatureDetector;

/** The FAST corners of one level of a pyramid, for a detector to choose from. */
record FastLevel(Reduction reduction, double scale, Optional<Image> mask, Corners corners, byte[] pixels) {
    /** The levels from the full image down, each with its own threshold. */
    static List<FastLevel> pyramid(
            Image image, Optional<Image> mask, int count, double scaleFactor, IntUnaryOperator thresholdAt) {
        List<FastLevel> levels = new ArrayList<>();
        try (Mats mats = new Mats()) {
            Mat reduced = mats.own(OpenCv.view(image));
            for (int level = 0; level < count; level++) {
                double scale = Math.pow(scaleFactor, level);
                Reduction reduction = Reduction.of(image, scale);
                reduced = reduction.apply(reduced, mats);
                Corners corners =
                        Corners.detect(FastFeatureDetector.create(thresholdAt.applyAsInt(level), true), reduced, mats);
                levels.add(new FastLevel(reduction, scale, mask, corners, OpenCv.bytes(reduced)));
            }
        }
        return levels;
    }

    int width() {
        return reduction.width();
    }

    int height() {
        return reduction.height();
    }

    /** The corners clear of the border and the mask, strongest first. */
    int[] usable() {
        return corners.byStrength(i -> {
            int x = (int) corners.x(i);
            int y = (int) corners.y(i);
            return Math.min(Math.min(x, width() - 1 - x), Math.min(y, height() - 1 - y)) >= FastPeak.MARGIN
                    && isOpen(reduction.fullX(x), reduction.fullY(y));
        });
    }

    /** Adds the first {@code count} of some corners that pass the Shi-Tomasi filter, and returns how many did. */
    int addTo(Keypoints.Builder keypoints, int[] order, int count, double minShiTomasi) {
        FastPeak peak = new FastPeak(pixels, width());
        int added = 0;
        for (int n = 0; n < order.length && added < count; n++) {
            int column = (int) corners.x(order[n]);
            int row = (int) corners.y(order[n]);
            if (minShiTomasi > 0 && ShiTomasi.at(pixels, row * width() + column, width()) < minShiTomasi) {
                continue;
            }
            FastPeak.Offset offset = peak.fit(column, row);
            double x = reduction.fullX(column + offset.x());
            double y = reduction.fullY(row + offset.y());
            if (isOpen(x, y)) {
                keypoints.add(x, y, scale, corners.response(order[n]));
                added++;
            }
        }
        return added;
    }

    private boolean isOpen(double x, double y) {
        return mask.isEmpty() || mask.get().at((int) Math.round(x), (int) Math.round(y)) != 0;
    }
}

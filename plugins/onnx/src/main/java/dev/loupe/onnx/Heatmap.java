package dev.loupe.onnx;

import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** XFeat's probability that each pixel is a keypoint, and the peaks of it. */
final class Heatmap {
    /** A cell's 64 pixels, and "no keypoint". */
    static final int CLASSES = CellGrid.CELL * CellGrid.CELL + 1;

    private static final int RADIUS = 2;

    private record Peak(float x, float y, double score) {}

    private final NetworkImage image;
    private final CellGrid grid;
    private final float[] logits;
    private final float[] reliability;
    private final double threshold;
    private @Nullable List<Peak> found;

    Heatmap(NetworkImage image, float[] logits, float[] reliability, double threshold) {
        this.threshold = threshold;
        this.image = image;
        this.logits = logits;
        this.reliability = reliability;
        grid = image.geometry();
    }

    /** For each pixel, from the softmax of its cell's logits. */
    private float[] probabilities() {
        float[] heat = new float[grid.width() * grid.height()];
        int cells = reliability.length;
        double[] odds = new double[CLASSES];
        for (int cell = 0; cell < cells; cell++) {
            double sum = 0;
            for (int c = 0; c < CLASSES; c++) {
                odds[c] = Math.exp(logits[c * cells + cell]);
                sum += odds[c];
            }
            int corner = CellGrid.CELL * (cell / grid.columns() * grid.width() + cell % grid.columns());
            for (int c = 0; c < CLASSES - 1; c++) {
                heat[corner + c / CellGrid.CELL * grid.width() + c % CellGrid.CELL] = (float) (odds[c] / sum);
            }
        }
        return heat;
    }

    /** Up to {@code count} of the strongest peaks that a mask leaves open, in the original image's pixels. */
    Keypoints keypoints(Optional<Image> mask, int count) {
        Keypoints.Builder kept = Keypoints.builder();
        peaks().stream()
                .filter(peak -> mask.isEmpty() || mask.get().at(Math.round(peak.x), Math.round(peak.y)) != 0)
                .limit(count)
                .forEach(peak -> kept.add(peak.x, peak.y, Math.max(1, grid.stretchX()), peak.score));
        return kept.build();
    }

    /** Strongest first. Sought only when asked for: most images are only described, at another detector's corners. */
    private synchronized List<Peak> peaks() {
        if (found != null) {
            return found;
        }
        float[] heat = probabilities();
        List<Peak> peaks = new ArrayList<>();
        for (int y = RADIUS; y < image.height() - RADIUS; y++) {
            for (int x = RADIUS; x < image.width() - RADIUS; x++) {
                if (at(heat, x, y) > threshold && isPeak(heat, x, y)) {
                    peaks.add(peakAt(heat, x, y));
                }
            }
        }
        peaks.sort(Comparator.comparingDouble(peak -> -peak.score()));
        found = peaks;
        return peaks;
    }

    private float at(float[] heat, int x, int y) {
        return heat[y * grid.width() + x];
    }

    /** A local maximum. The network finds them also where the image is flat, but those belong to nothing. */
    private boolean isPeak(float[] heat, int x, int y) {
        boolean flat = true;
        for (int row = y - RADIUS; row <= y + RADIUS; row++) {
            for (int column = x - RADIUS; column <= x + RADIUS; column++) {
                if (at(heat, column, row) > at(heat, x, y)) {
                    return false;
                }
                flat &= image.at(column, row) == image.at(x, y);
            }
        }
        return !flat;
    }

    /** The centre of mass of the nine pixels places the peak between pixels. */
    private Peak peakAt(float[] heat, int x, int y) {
        double mass = 0;
        double right = 0;
        double down = 0;
        for (int dy = -1; dy <= 1; dy++) {
            for (int dx = -1; dx <= 1; dx++) {
                double value = at(heat, x + dx, y + dy);
                mass += value;
                right += dx * value;
                down += dy * value;
            }
        }
        double imageX = grid.imageX(x + right / mass);
        double imageY = grid.imageY(y + down / mass);
        double score = at(heat, x, y) * reliabilityAt(grid.columnAt(imageX), grid.rowAt(imageY));
        return new Peak((float) imageX, (float) imageY, score);
    }

    /** Bilinear, and zero outside the grid. */
    private double reliabilityAt(double u, double v) {
        double sum = 0;
        int top = (int) Math.floor(v);
        int left = (int) Math.floor(u);
        for (int row = Math.max(0, top); row < Math.min(grid.rows(), top + 2); row++) {
            for (int column = Math.max(0, left); column < Math.min(grid.columns(), left + 2); column++) {
                double weight = (1 - Math.abs(u - column)) * (1 - Math.abs(v - row));
                sum += weight * reliability[row * grid.columns() + column];
            }
        }
        return sum;
    }
}

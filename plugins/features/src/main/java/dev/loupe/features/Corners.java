package dev.loupe.features;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import org.opencv.core.Mat;
import org.opencv.core.MatOfKeyPoint;
import org.opencv.features2d.Feature2D;

/** Keypoints in OpenCV's flat layout: x, y, size, angle, response, octave and a label. */
final class Corners {
    private static final int FIELDS = 7;

    private final float[] rows;

    Corners(MatOfKeyPoint found) {
        this((int) found.total());
        if (rows.length > 0) {
            found.get(0, 0, rows);
        }
    }

    /** Room for keypoints to be described. */
    Corners(int count) {
        rows = new float[FIELDS * count];
    }

    /** The label is the keypoint's own index, which survives when OpenCV drops others. */
    void set(int i, double x, double y, double diameter, double degrees) {
        float[] row = {(float) x, (float) y, (float) diameter, (float) degrees, 0, 0, i};
        System.arraycopy(row, 0, rows, FIELDS * i, FIELDS);
    }

    /** AKAZE reads it as the level of its scale space. */
    void setLabel(int i, int label) {
        rows[FIELDS * i + 6] = label;
    }

    /** SIFT packs a keypoint's layer above its octave. */
    void setLayer(int i, int octave, int layer) {
        rows[FIELDS * i + 5] = octave | (layer << 8);
    }

    static Corners detect(Feature2D detector, Mat image, Mats mats) {
        MatOfKeyPoint found = mats.own(new MatOfKeyPoint());
        mats.keep(detector).detect(image, found);
        return new Corners(found);
    }

    static Corners detect(Feature2D detector, Image image) {
        try (Mats mats = new Mats()) {
            return detect(detector, Images.view(image, mats), mats);
        }
    }

    /** Unit rows of floats, or of their square roots. A dropped keypoint or a blank patch gets an even row. */
    Descriptors describe(Feature2D descriptor, Image image, int length, boolean root) {
        float[] values = new float[length * size()];
        Arrays.fill(values, (float) (1 / Math.sqrt(length)));
        try (Mats mats = new Mats()) {
            MatOfKeyPoint placed = mats.own(toMat());
            Mat described = mats.create();
            if (size() > 0) {
                mats.keep(descriptor).compute(mats.own(OpenCv.view(image)), placed, described);
            }
            Corners kept = new Corners(placed);
            float[] row = new float[length];
            for (int n = 0; n < kept.size(); n++) {
                described.get(n, 0, row);
                double norm = 0;
                for (int k = 0; k < length; k++) {
                    row[k] = root ? (float) Math.sqrt(row[k]) : row[k];
                    norm += row[k] * row[k];
                }
                for (int k = 0; norm > 0 && k < length; k++) {
                    values[length * kept.label(n) + k] = (float) (row[k] / Math.sqrt(norm));
                }
            }
        }
        return Descriptors.ofFloats(values, length);
    }

    /** Up to {@code count} that the mask leaves open, spread over a grid of about {@code cells}. */
    int[] best(Image image, Optional<Image> mask, int cells, int count) {
        int[] open = byStrength(i -> mask.isEmpty() || mask.get().at(Math.round(x(i)), Math.round(y(i))) != 0);
        return Arrays.copyOf(spread(open, image.width(), image.height(), cells), Math.min(count, open.length));
    }

    /** Some of them, each at the scale that its diameter stands for. */
    Keypoints keypoints(int[] chosen, DoubleUnaryOperator scaleOfDiameter) {
        Keypoints.Builder keypoints = Keypoints.builder();
        for (int i : chosen) {
            keypoints.add(x(i), y(i), scaleOfDiameter.applyAsDouble(diameter(i)), response(i));
        }
        return keypoints.build();
    }

    MatOfKeyPoint toMat() {
        MatOfKeyPoint matrix = new MatOfKeyPoint();
        if (rows.length > 0) {
            matrix.alloc(size());
            matrix.put(0, 0, rows);
        }
        return matrix;
    }

    int size() {
        return rows.length / FIELDS;
    }

    float x(int i) {
        return rows[FIELDS * i];
    }

    float y(int i) {
        return rows[FIELDS * i + 1];
    }

    float diameter(int i) {
        return rows[FIELDS * i + 2];
    }

    float degrees(int i) {
        return rows[FIELDS * i + 3];
    }

    float response(int i) {
        return rows[FIELDS * i + 4];
    }

    int label(int i) {
        return (int) rows[FIELDS * i + 6];
    }

    int[] byStrength(IntPredicate allowed) {
        long[] keys = new long[size()];
        int kept = 0;
        for (int i = 0; i < keys.length; i++) {
            if (allowed.test(i)) {
                keys[kept++] = ((long) -Float.floatToIntBits(response(i)) << 32) | i;
            }
        }
        Arrays.sort(keys, 0, kept);
        return Arrays.stream(keys, 0, kept).mapToInt(key -> (int) key).toArray();
    }

    /**
     * Reorders corners that come strongest first, so that any first few are spread over a grid of cells: every
     * cell's strongest, then every cell's second. Cells with few corners thus leave their share to the others.
     */
    int[] spread(int[] strongestFirst, int width, int height, int cells) {
        double cellSize = Math.sqrt((double) width * height / cells);
        int columns = (int) Math.max(1, Math.round(width / cellSize));
        int lines = (int) Math.max(1, Math.round(height / cellSize));
        int count = strongestFirst.length;
        int[] taken = new int[columns * lines];
        int[] rank = new int[count];
        int[] firstOfRank = new int[count + 1];
        for (int n = 0; n < count; n++) {
            int i = strongestFirst[n];
            rank[n] = taken[((int) y(i)) * lines / height * columns + ((int) x(i)) * columns / width]++;
            firstOfRank[rank[n] + 1]++;
        }
        for (int r = 0; r < count; r++) {
            firstOfRank[r + 1] += firstOfRank[r];
        }
        int[] order = new int[count];
        for (int n = 0; n < count; n++) {
            order[firstOfRank[rank[n]]++] = strongestFirst[n];
        }
        return order;
    }
}

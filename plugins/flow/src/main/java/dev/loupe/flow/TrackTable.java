package dev.loupe.flow;

import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Correspondences between the reference keyframe and one frame. A row is a ray of the keyframe, its inverse range, and
 * the pixel at which the frame shows it. A <em>track</em> is followed from frame to frame by optical flow; a
 * <em>match</em> was found by descriptor, and helps to pose one frame only.
 *
 * <p>Whoever makes a table fills it. Everyone else only reads it, or copies rows into a table of their own.
 */
final class TrackTable {
    private static final int PIXEL = 0;
    private static final int BEARING = 2;
    private static final int RAY = 5;
    private static final int SIGMA = 8;
    private static final int INVERSE_RANGE = 9;
    private static final int INVERSE_RANGE_SIGMA = 10;
    private static final int FILTERED_INVERSE_RANGE = 11;
    private static final int KEYFRAME_PIXEL = 12;
    private static final int COLUMNS = 14;

    /** The standard deviation of a matched landmark's inverse range, as a share of it. */
    private static final double LANDMARK_RELATIVE_SIGMA = 0.02;

    private final double[] values;
    private final int[] features;
    private final boolean[] mapped;
    private final boolean[] matched;
    private final @Nullable Patch[] patches;
    private int size;

    TrackTable(int capacity) {
        values = new double[COLUMNS * capacity];
        features = new int[capacity];
        mapped = new boolean[capacity];
        matched = new boolean[capacity];
        patches = new Patch[capacity];
    }

    /** Adds a track that has no ray or range yet, and returns its row. */
    int addTrack(int feature, double x, double y, Vec3 bearing) {
        features[size] = feature;
        setObservation(size, x, y, bearing);
        return size++;
    }

    /** Adds a match of a keyframe's feature, or of {@link MapView#NONE}, to the {@code i}th feature of the frame. */
    int addMatch(int feature, Features inFrame, int i) {
        matched[size] = true;
        return addTrack(feature, inFrame.keypoints().x(i), inFrame.keypoints().y(i), inFrame.bearing(i));
    }

    /** Adds a match of a landmark, which the keyframe itself need not see, to the {@code i}th feature of the frame. */
    void addLandmarkMatch(Vec3 pointInKeyframe, Features inFrame, int i) {
        int row = addMatch(MapView.NONE, inFrame, i);
        double inverseRange = 1 / pointInKeyframe.norm();
        mapped[row] = true;
        setRay(row, pointInKeyframe.unit(), inFrame.sigma(i));
        setInverseRange(row, inverseRange, LANDMARK_RELATIVE_SIGMA * inverseRange);
    }

    /** Adds a copy of another table's row, and returns its row here. */
    int add(TrackTable from, int row) {
        System.arraycopy(from.values, COLUMNS * row, values, COLUMNS * size, COLUMNS);
        features[size] = from.features[row];
        mapped[size] = from.mapped[row];
        matched[size] = from.matched[row];
        patches[size] = from.patches[row];
        return size++;
    }

    /** A new table of the rows that pass a test. */
    TrackTable select(IntPredicate keep) {
        TrackTable kept = new TrackTable(size);
        for (int row = 0; row < size; row++) {
            if (keep.test(row)) {
                kept.add(this, row);
            }
        }
        return kept;
    }

    TrackTable copy() {
        return select(row -> true);
    }

    TrackTable withoutMatches() {
        return select(row -> !matched[row]);
    }

    /** A new table of these rows, then another table's. */
    TrackTable plus(TrackTable more) {
        TrackTable both = new TrackTable(size + more.size);
        for (int row = 0; row < size + more.size; row++) {
            both.add(row < size ? this : more, row < size ? row : row - size);
        }
        return both;
    }

    /** A new table of at most {@code limit} of the rows that have a landmark, taken at even steps. */
    TrackTable sampleMapped(int limit) {
        int[] rows = new int[size];
        int count = 0;
        for (int row = 0; row < size; row++) {
            if (mapped[row]) {
                rows[count++] = row;
            }
        }
        int taken = Math.min(count, limit);
        TrackTable sample = new TrackTable(taken);
        for (int n = 0; n < taken; n++) {
            sample.add(this, rows[n * count / taken]);
        }
        return sample;
    }

    int size() {
        return size;
    }

    int mappedCount() {
        return count(mapped);
    }

    /** The number of rows that are no matches. */
    int trackCount() {
        return size - count(matched);
    }

    private int count(boolean[] flags) {
        int count = 0;
        for (int row = 0; row < size; row++) {
            count += flags[row] ? 1 : 0;
        }
        return count;
    }

    /** The row's feature in the reference keyframe. */
    int feature(int row) {
        return features[row];
    }

    /** Whether the row has a landmark. */
    boolean isMapped(int row) {
        return mapped[row];
    }

    boolean isMatch(int row) {
        return matched[row];
    }

    void setFeature(int row, int feature, boolean hasLandmark) {
        features[row] = feature;
        mapped[row] = hasLandmark;
    }

    double x(int row) {
        return values[COLUMNS * row + PIXEL];
    }

    double y(int row) {
        return values[COLUMNS * row + PIXEL + 1];
    }

    /** The bearing of the pixel, in the frame's camera. */
    Vec3 bearing(int row) {
        return vector(row, BEARING);
    }

    void setObservation(int row, double x, double y, Vec3 bearing) {
        setPair(row, PIXEL, x, y);
        setVector(row, BEARING, bearing);
    }

    /** The bearing in the reference keyframe. */
    Vec3 ray(int row) {
        return vector(row, RAY);
    }

    /** The standard deviation of the bearing, in radians. */
    double sigma(int row) {
        return values[COLUMNS * row + SIGMA];
    }

    void setRay(int row, Vec3 ray, double sigma) {
        setVector(row, RAY, ray);
        values[COLUMNS * row + SIGMA] = sigma;
    }

    /** The prior inverse range along the ray: the landmark's, or a guess. */
    double inverseRange(int row) {
        return values[COLUMNS * row + INVERSE_RANGE];
    }

    double inverseRangeSigma(int row) {
        return values[COLUMNS * row + INVERSE_RANGE_SIGMA];
    }

    void setInverseRange(int row, double inverseRange, double sigma) {
        setPair(row, INVERSE_RANGE, inverseRange, sigma);
    }

    /** The inverse range with the frame's own evidence added. It predicts the flow into the next frame. */
    double filteredInverseRange(int row) {
        return values[COLUMNS * row + FILTERED_INVERSE_RANGE];
    }

    void setFilteredInverseRange(int row, double inverseRange) {
        values[COLUMNS * row + FILTERED_INVERSE_RANGE] = inverseRange;
    }

    /** The filtered inverse range as measured from another camera. */
    double inverseRangeFrom(int row, Pose cameraFromKeyframe) {
        double inverseRange = filteredInverseRange(row);
        Vec3 turned = cameraFromKeyframe.rotation().apply(ray(row));
        return inverseRange
                / turned.plus(cameraFromKeyframe.translation().times(inverseRange))
                        .norm();
    }

    /** The filtered inverse range of the row that is nearest to a pixel, as a guess at that pixel's. */
    double inverseRangeNear(double x, double y, double ifEmpty) {
        double least = Double.POSITIVE_INFINITY;
        double inverseRange = ifEmpty;
        for (int row = 0; row < size; row++) {
            double distance = Math.abs(x(row) - x) + Math.abs(y(row) - y);
            if (distance < least) {
                least = distance;
                inverseRange = filteredInverseRange(row);
            }
        }
        return inverseRange;
    }

    /** Where the keyframe shows a wide-baseline match. */
    double keyframeX(int row) {
        return values[COLUMNS * row + KEYFRAME_PIXEL];
    }

    double keyframeY(int row) {
        return values[COLUMNS * row + KEYFRAME_PIXEL + 1];
    }

    void setKeyframePixel(int row, double x, double y) {
        setPair(row, KEYFRAME_PIXEL, x, y);
    }

    /** Copies of a row share its patch, which is aligned only when a keyframe is inserted. */
    @Nullable
    Patch patch(int row) {
        return patches[row];
    }

    void setPatch(int row, @Nullable Patch patch) {
        patches[row] = patch;
    }

    /** For each of a keyframe's features, its row, or -1. Matches are left out. */
    int[] rowsOfFeatures(int featureCount) {
        int[] rows = new int[featureCount];
        Arrays.fill(rows, -1);
        for (int row = 0; row < size; row++) {
            if (!matched[row]) {
                rows[features[row]] = row;
            }
        }
        return rows;
    }

    /** The rows as rays of uncertain range. */
    PoseProblem toProblem() {
        PoseProblem problem = new PoseProblem(size);
        for (int row = 0; row < size; row++) {
            problem.addRay(bearing(row), sigma(row), ray(row), inverseRange(row), inverseRangeSigma(row));
        }
        return problem;
    }

    private Vec3 vector(int row, int column) {
        int at = COLUMNS * row + column;
        return new Vec3(values[at], values[at + 1], values[at + 2]);
    }

    private void setVector(int row, int column, Vec3 vector) {
        setPair(row, column, vector.x(), vector.y());
        values[COLUMNS * row + column + 2] = vector.z();
    }

    private void setPair(int row, int column, double first, double second) {
        values[COLUMNS * row + column] = first;
        values[COLUMNS * row + column + 1] = second;
    }
}

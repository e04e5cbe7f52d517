package dev.loupe.flow;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Correspondences between the reference keyframe and one frame. A row is a ray of the keyframe, its inverse range, and
 * the pixel at which the frame shows it. A <em>track</em> is followed from frame to frame by optical flow; a
 * <em>match</em> was found by descriptor, and helps to pose one frame only.
 *
 * <p>Each column is an array, valid up to {@link #size}. Whoever makes a table fills it. Everyone else only reads
 * it, or copies rows into a table of their own.
 */
final class TrackTable {
    /** The standard deviation of a matched landmark's inverse range, as a share of it. */
    private static final double LANDMARK_RELATIVE_SIGMA = 0.02;

    /** The row's feature in the reference keyframe. */
    final int[] feature;

    /** Whether the row has a landmark, and whether it is a match. */
    final boolean[] mapped;

    final boolean[] matched;

    /** The pixel in the frame. */
    final double[] x;

    final double[] y;

    /** The pixel in the keyframe, for a wide-baseline match. */
    final double[] keyframeX;

    final double[] keyframeY;

    /** The standard deviation of the bearing, in radians. */
    final double[] sigma;

    /** The prior inverse range along the ray: the landmark's, or a guess. */
    final double[] inverseRange;

    final double[] inverseRangeSigma;

    /** The inverse range with the frame's own evidence added. It predicts the flow into the next frame. */
    final double[] filteredInverseRange;

    /** Copies of a row share its patch, which is aligned only when a keyframe is inserted. */
    final @Nullable Patch[] patch;

    private final double[] bearings;
    private final double[] rays;
    private int size;

    TrackTable(int capacity) {
        feature = new int[capacity];
        mapped = new boolean[capacity];
        matched = new boolean[capacity];
        x = new double[capacity];
        y = new double[capacity];
        keyframeX = new double[capacity];
        keyframeY = new double[capacity];
        sigma = new double[capacity];
        inverseRange = new double[capacity];
        inverseRangeSigma = new double[capacity];
        filteredInverseRange = new double[capacity];
        patch = new Patch[capacity];
        bearings = new double[3 * capacity];
        rays = new double[3 * capacity];
    }

    /** Adds a track that has no ray or range yet, and returns its row. */
    int addTrack(int ofKeyframe, double u, double v, Vec3 bearing) {
        feature[size] = ofKeyframe;
        setObservation(size, u, v, bearing);
        return size++;
    }

    /** Adds a match of a keyframe's feature, or of {@link MapView#NONE}, to the {@code i}th feature of the frame. */
    int addMatch(int ofKeyframe, Features inFrame, int i) {
        matched[size] = true;
        return addTrack(
                ofKeyframe, inFrame.keypoints().x(i), inFrame.keypoints().y(i), inFrame.bearing(i));
    }

    /** Adds a match of a landmark, which the keyframe itself need not see, to the {@code i}th feature of the frame. */
    void addLandmarkMatch(Vec3 pointInKeyframe, Features inFrame, int i) {
        int row = addMatch(MapView.NONE, inFrame, i);
        mapped[row] = true;
        setRay(row, pointInKeyframe.unit(), inFrame.sigma(i));
        inverseRange[row] = 1 / pointInKeyframe.norm();
        inverseRangeSigma[row] = LANDMARK_RELATIVE_SIGMA * inverseRange[row];
    }

    /** Adds a copy of another table's row, and returns its row here. */
    int add(TrackTable from, int row) {
        setRay(size, from.ray(row), from.sigma[row]);
        mapped[size] = from.mapped[row];
        matched[size] = from.matched[row];
        keyframeX[size] = from.keyframeX[row];
        keyframeY[size] = from.keyframeY[row];
        inverseRange[size] = from.inverseRange[row];
        inverseRangeSigma[size] = from.inverseRangeSigma[row];
        filteredInverseRange[size] = from.filteredInverseRange[row];
        patch[size] = from.patch[row];
        return addTrack(from.feature[row], from.x[row], from.y[row], from.bearing(row));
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

    TrackTable landmarks() {
        return select(row -> mapped[row]);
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
        int[] rows = IntStream.range(0, size).filter(row -> mapped[row]).toArray();
        int taken = Math.min(rows.length, limit);
        TrackTable sample = new TrackTable(taken);
        for (int n = 0; n < taken; n++) {
            sample.add(this, rows[n * rows.length / taken]);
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

    /** The bearing of the pixel, in the frame's camera. */
    Vec3 bearing(int row) {
        return Vec3.at(bearings, row);
    }

    void setObservation(int row, double u, double v, Vec3 bearing) {
        x[row] = u;
        y[row] = v;
        bearing.store(bearings, row);
    }

    /** The bearing in the reference keyframe. */
    Vec3 ray(int row) {
        return Vec3.at(rays, row);
    }

    void setRay(int row, Vec3 ray, double bearingSigma) {
        ray.store(rays, row);
        sigma[row] = bearingSigma;
    }

    /** The filtered inverse range as measured from another camera. */
    double inverseRangeFrom(int row, Pose cameraFromKeyframe) {
        Vec3 parallax = cameraFromKeyframe.translation().times(filteredInverseRange[row]);
        Vec3 direction = cameraFromKeyframe.rotation().apply(ray(row)).plus(parallax);
        return filteredInverseRange[row] / direction.norm();
    }

    /** The filtered inverse range of the row that is nearest to a pixel, as a guess at that pixel's. */
    double inverseRangeNear(double u, double v, double ifEmpty) {
        double least = Double.POSITIVE_INFINITY;
        double nearest = ifEmpty;
        for (int row = 0; row < size; row++) {
            double distance = Math.abs(x[row] - u) + Math.abs(y[row] - v);
            if (distance < least) {
                least = distance;
                nearest = filteredInverseRange[row];
            }
        }
        return nearest;
    }

    /** The row of each of the keyframe's features that has one. Matches are left out. */
    IntIntHashMap rowsOfFeatures() {
        IntIntHashMap rows = new IntIntHashMap(size);
        for (int row = 0; row < size; row++) {
            if (!matched[row]) {
                rows.put(feature[row], row);
            }
        }
        return rows;
    }

    /** The rows as rays of uncertain range. */
    PoseProblem toProblem() {
        PoseProblem problem = new PoseProblem(size);
        for (int row = 0; row < size; row++) {
            problem.addRay(bearing(row), sigma[row], ray(row), inverseRange[row], inverseRangeSigma[row]);
        }
        return problem;
    }
}

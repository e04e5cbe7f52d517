package dev.loupe.api.pose;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Bearings of the camera to be posed, each paired with a point in the reference frame, with a bearing of a camera at
 * that frame's origin, or with both. Filled by one thread, then only read.
 */
public final class PoseProblem {

    private final double[] bearings;
    private final double[] sigmas;
    private final double[] points;
    private final double[] referenceBearings;
    private final double[] inverseRanges;
    private int size;
    private Optional<Pose> prior = Optional.empty();

    /** An empty problem with room for {@code capacity} correspondences. */
    public PoseProblem(int capacity) {
        bearings = new double[3 * capacity];
        sigmas = new double[capacity];
        points = new double[3 * capacity];
        referenceBearings = new double[3 * capacity];
        inverseRanges = new double[2 * capacity];
    }

    /** Each match's candidate feature against its query's point, in the order of the matches. */
    public static PoseProblem ofPoints(Matches matches, IntFunction<Vec3> pointOfQuery, Features candidates) {
        PoseProblem problem = new PoseProblem(matches.size());
        for (int m = 0; m < matches.size(); m++) {
            int feature = matches.candidate(m);
            problem.addPoint(
                    candidates.bearing(feature), candidates.sigma(feature), pointOfQuery.apply(matches.query(m)));
        }
        return problem;
    }

    /** Each match's candidate feature against its query in the reference camera, in the order of the matches. */
    public static PoseProblem ofBearings(Matches matches, Features queries, Features candidates) {
        PoseProblem problem = new PoseProblem(matches.size());
        for (int m = 0; m < matches.size(); m++) {
            int feature = matches.candidate(m);
            problem.addBearing(
                    candidates.bearing(feature), candidates.sigma(feature), queries.bearing(matches.query(m)));
        }
        return problem;
    }

    /** Adds a unit bearing, uncertain by {@code sigma} radians, towards a known point. */
    public void addPoint(Vec3 bearing, double sigma, Vec3 point) {
        add(bearing, sigma, point, Vec3.NONE);
    }

    /** Adds a unit bearing, uncertain by {@code sigma} radians, towards what the reference camera also saw. */
    public void addBearing(Vec3 bearing, double sigma, Vec3 referenceBearing) {
        add(bearing, sigma, Vec3.NONE, referenceBearing);
    }

    /** Adds a correspondence of both kinds. */
    public void add(Vec3 bearing, double sigma, Vec3 point, Vec3 referenceBearing) {
        bearing.store(bearings, size);
        point.store(points, size);
        referenceBearing.store(referenceBearings, size);
        sigmas[size++] = sigma;
    }

    /** Adds a unit bearing towards what the reference camera saw at a range that is known only roughly. */
    public void addRay(
            Vec3 bearing, double sigma, Vec3 referenceBearing, double inverseRange, double inverseRangeSigma) {
        inverseRanges[2 * size] = inverseRange;
        inverseRanges[2 * size + 1] = inverseRangeSigma;
        addBearing(bearing, sigma, referenceBearing);
    }

    /** Sets a guess at the answer. A solver may try it first, but must not trust it. */
    public PoseProblem withPrior(Pose cameraFromReference) {
        prior = Optional.of(cameraFromReference);
        return this;
    }

    public Optional<Pose> prior() {
        return prior;
    }

    public int size() {
        return size;
    }

    public Vec3 bearing(int i) {
        return Vec3.at(bearings, i);
    }

    public double sigma(int i) {
        return sigmas[i];
    }

    /** Not finite where the correspondence has no point. */
    public Vec3 point(int i) {
        return Vec3.at(points, i);
    }

    /** Not finite where the correspondence has no reference bearing. */
    public Vec3 referenceBearing(int i) {
        return Vec3.at(referenceBearings, i);
    }

    /** One over the range along the reference bearing, as given to {@link #addRay}; otherwise 0. */
    public double inverseRange(int i) {
        return inverseRanges[2 * i];
    }

    /** The standard deviation of {@link #inverseRange}. */
    public double inverseRangeSigma(int i) {
        return inverseRanges[2 * i + 1];
    }
}

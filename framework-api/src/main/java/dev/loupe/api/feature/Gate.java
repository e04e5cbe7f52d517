package dev.loupe.api.feature;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.Arrays;

/**
 * Where a {@link Matcher} may look for each query's partner: anywhere, in a window, in an epipolar band, or in both.
 * Directions are unit vectors in the candidates' camera frame, so a gate serves any lens. Immutable.
 */
public final class Gate {
    private static final Gate NONE = new Gate(new double[0], new double[0], new double[0], 0);

    private final double[] centres;
    private final double[] cosines;
    private final double[] normals;
    private final double halfWidth;

    private Gate(double[] centres, double[] cosines, double[] normals, double halfWidth) {
        this.centres = centres;
        this.cosines = cosines;
        this.normals = normals;
        this.halfWidth = halfWidth;
    }

    public static Gate none() {
        return NONE;
    }

    /** Windows of one radius in radians; takes over {@code centres}, an x, y, z triple a query. */
    public static Gate window(double[] centres, double radius) {
        double[] cosines = new double[centres.length / 3];
        Arrays.fill(cosines, Math.cos(Math.min(radius, Math.PI)));
        return new Gate(centres, cosines, NONE.normals, 0);
    }

    /** Windows with a radius in radians for each query; takes over {@code centres}. */
    public static Gate window(double[] centres, double[] radii) {
        return new Gate(
                centres,
                Arrays.stream(radii).map(r -> Math.cos(Math.min(r, Math.PI))).toArray(),
                NONE.normals,
                0);
    }

    /**
     * This gate, narrowed to each query's epipolar band.
     *
     * @param candidateFromQuery the relative pose of the two cameras, with some translation
     * @param pixels how far a candidate may lie from the line, in multiples of its {@link Features#sigma}
     */
    public Gate withinBand(Features queries, Pose candidateFromQuery, double pixels) {
        double[] planes = new double[3 * queries.size()];
        for (int i = 0; i < queries.size(); i++) {
            Vec3 ray = candidateFromQuery.rotation().apply(queries.bearing(i));
            candidateFromQuery.translation().cross(ray).unit().store(planes, i);
        }
        return new Gate(centres, cosines, planes, pixels);
    }

    /** Whether {@link #centre} and {@link #radius} apply, so that a matcher can skip far candidates unseen. */
    public boolean hasWindow() {
        return centres.length > 0;
    }

    public Vec3 centre(int query) {
        return Vec3.at(centres, query);
    }

    /** The window's radius in radians. */
    public double radius(int query) {
        return Math.acos(cosines[query]);
    }

    /** Whether a query may be paired with a candidate. */
    public boolean admits(int query, Features candidates, int candidate) {
        Vec3 bearing = candidates.bearing(candidate);
        if (normals.length > 0
                && !(Math.abs(Vec3.at(normals, query).dot(bearing)) <= halfWidth * candidates.sigma(candidate))) {
            return false;
        }
        return !hasWindow() || centre(query).dot(bearing) >= cosines[query];
    }
}

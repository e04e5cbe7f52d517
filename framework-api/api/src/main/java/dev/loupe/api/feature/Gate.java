package dev.loupe.api.feature;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.util.Arrays;

/**
 * Where a {@link Matcher} may look for each query's partner: anywhere, in a window, in an epipolar band, or in both.
 * Directions are unit vectors in the candidates' camera frame, so a gate serves any lens. Immutable.
 */
public final class Gate {
    private static final Gate NONE = new Gate(new double[0], new double[0], new double[0], Vec3.NONE, 0);

    private final double[] centres;
    private final double[] radii;
    private final double[] normals;
    private final Vec3 epipole;
    private final double halfWidth;

    private Gate(double[] centres, double[] radii, double[] normals, Vec3 epipole, double halfWidth) {
        this.epipole = epipole;
        this.centres = centres;
        this.radii = radii;
        this.normals = normals;
        this.halfWidth = halfWidth;
    }

    public static Gate none() {
        return NONE;
    }

    /** Windows of one radius in radians; takes over {@code centres}, an x, y, z triple a query. */
    public static Gate window(double[] centres, double radius) {
        double[] radii = new double[centres.length / 3];
        Arrays.fill(radii, radius);
        return window(centres, radii);
    }

    /** Windows with a radius in radians for each query; takes over both arrays. */
    public static Gate window(double[] centres, double[] radii) {
        return new Gate(centres, radii, NONE.normals, Vec3.NONE, 0);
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
        return new Gate(centres, radii, planes, candidateFromQuery.translation().unit(), pixels);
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
        return radii[query];
    }

    /** Whether {@link #epipole}, {@link #bandNormal} and {@link #bandPixels} apply. */
    public boolean hasBand() {
        return normals.length > 0;
    }

    /** The direction that every band's plane holds. */
    public Vec3 epipole() {
        return epipole;
    }

    public Vec3 bandNormal(int query) {
        return Vec3.at(normals, query);
    }

    /** How far a candidate may lie from its band's plane, in multiples of its sigma. */
    public double bandPixels() {
        return halfWidth;
    }

    /** Moves those of the first {@code count} indices that may pair with a query to the front, and counts them. */
    public int admit(int query, Features candidates, int[] indices, int count) {
        int kept = hasBand() ? admitToBand(query, candidates, indices, count) : count;
        return hasWindow() ? admitToWindow(query, candidates, indices, kept) : kept;
    }

    private int admitToBand(int query, Features candidates, int[] indices, int count) {
        Vec3 normal = Vec3.at(normals, query);
        int kept = 0;
        for (int n = 0; n < count; n++) {
            int i = indices[n];
            if (Math.abs(normal.dot(candidates.bearing(i))) <= halfWidth * candidates.sigma(i)) {
                indices[kept++] = i;
            }
        }
        return kept;
    }

    private int admitToWindow(int query, Features candidates, int[] indices, int count) {
        Vec3 centre = centre(query);
        double cosine = Math.cos(Math.min(radii[query], Math.PI));
        int kept = 0;
        for (int n = 0; n < count; n++) {
            int i = indices[n];
            indices[kept] = i;
            kept += centre.dot(candidates.bearing(i)) >= cosine ? 1 : 0;
        }
        return kept;
    }
}

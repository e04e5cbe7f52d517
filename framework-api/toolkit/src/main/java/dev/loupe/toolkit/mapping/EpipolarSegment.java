package dev.loupe.toolkit.mapping;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;

/**
 * Where a feature of unknown range can appear in another view: on its epipolar line, from infinity inwards.
 *
 * @param minRange the least range that is searched
 * @param maxLength of the segment, in radians
 * @param halfWidth of the band, in pixels at a candidate's scale
 */
public record EpipolarSegment(double minRange, double maxLength, double halfWidth) {
    /** Nothing is sought nearer than this share of the scene's median range. */
    private static final double MIN_RANGE_SHARE = 0.15;

    /** For a scene whose median range is known. */
    public static EpipolarSegment inScene(double sceneRange, double maxLength, double halfWidth) {
        return new EpipolarSegment(MIN_RANGE_SHARE * sceneRange, maxLength, halfWidth);
    }

    /** Admits, for each query, the candidates on its segment. */
    public Gate gate(Features queries, Pose candidateFromQuery) {
        double[] centres = new double[3 * queries.size()];
        double[] radii = new double[queries.size()];
        for (int i = 0; i < queries.size(); i++) {
            Vec3 far = candidateFromQuery.rotation().apply(queries.bearing(i));
            Vec3 inwards = candidateFromQuery
                    .apply(queries.bearing(i).times(minRange))
                    .unit()
                    .minus(far);
            double length = Math.min(inwards.norm(), maxLength);
            far.plus(inwards.times(length / 2 / Math.max(inwards.norm(), 1e-12)))
                    .unit()
                    .store(centres, i);
            radii[i] = Math.max(length / 2, far.angleTo(Vec3.at(centres, i))) + halfWidth * queries.sigma(i);
        }
        return Gate.window(centres, radii).withinBand(queries, candidateFromQuery, halfWidth);
    }
}

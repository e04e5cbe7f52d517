package dev.loupe.rittums;

import dev.loupe.api.feature.Matches;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What two views alone say of each other: a relative pose with a unit baseline, or a pure rotation with none.
 *
 * @param inliers the earlier view's features as queries
 */
record Relation(Octaves earlier, FrameOctaves later, Pose laterFromEarlier, Matches inliers) {
    /** The matches that a link is measured against when it has fewer. */
    static final int USUAL_MATCHES = 100;

    /** Empty if the link is lost. */
    static Optional<Relation> between(
            Octaves earlier,
            FrameOctaves later,
            dev.loupe.api.feature.Matcher matcher,
            PoseSolver solver,
            double inlierShare) {
        Matches matches = earlier.matchTo(later.octaves(), matcher);
        return solver.solve(PoseProblem.ofBearings(
                        matches, earlier.all(), later.octaves().all()))
                .withInliers((int) Math.ceil(inlierShare * Math.max(USUAL_MATCHES, matches.size())))
                .map(found ->
                        new Relation(earlier, later, found.cameraFromReference(), matches.filter(found::isInlier)));
    }

    boolean isRotation() {
        return laterFromEarlier.translation().norm() == 0;
    }

    Vec3 earlierBearing(int match) {
        return earlier.all().bearing(inliers.query(match));
    }

    Vec3 laterBearing(int match) {
        return later.octaves().all().bearing(inliers.candidate(match));
    }

    /** The radians, less the rotation, that a {@code share} of the inliers have moved at least. */
    double disparity(double share) {
        return Quantiles.of(
                IntStream.range(0, inliers.size())
                        .mapToDouble(m -> laterFromEarlier
                                .rotation()
                                .apply(earlierBearing(m))
                                .distanceTo(laterBearing(m)))
                        .toArray(),
                1 - share);
    }
}

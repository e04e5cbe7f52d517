package dev.loupe.toolkit.tracking;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.math.Pose;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.toolkit.tracking.LocalMap.Localization;
import java.util.Optional;

/** Poses a view against a local map: near the prediction first, then more widely, then with no prediction. */
public final class MapPoseEstimator {
    private static final double WIDE_RADIUS_FACTOR = 4;

    /** A pose with fewer inliers than this multiple of the minimum may rest on a wrong prediction. */
    private static final int TRUSTED_INLIER_FACTOR = 4;

    private final Matcher matcher;
    private final PoseSolver solver;
    private final double radius;
    private final double refineRadius;
    private final int minInliers;

    /**
     * An estimator that is safe on any thread.
     *
     * @param radius of the first search, in pixels
     * @param refineRadius of the search round a measured pose, in pixels
     */
    public MapPoseEstimator(Matcher matcher, PoseSolver solver, double radius, double refineRadius, int minInliers) {
        this.matcher = matcher;
        this.solver = solver;
        this.radius = radius;
        this.refineRadius = refineRadius;
        this.minInliers = minInliers;
    }

    /** The pose with the most inliers; {@code predicted} is camera-from-window. */
    public Optional<Localization> locate(LocalMap map, Features features, Pose predicted) {
        Optional<Localization> best = solve(map, map.search(predicted, features, radius, matcher), features, predicted);
        if (inliers(best) < TRUSTED_INLIER_FACTOR * minInliers) {
            Matches wider = map.search(predicted, features, WIDE_RADIUS_FACTOR * radius, matcher);
            best = better(best, solve(map, wider, features, predicted));
        }
        if (inliers(best) < TRUSTED_INLIER_FACTOR * minInliers) {
            best = better(best, solve(map, map.searchEverywhere(features, matcher), features, predicted));
        }
        return best;
    }

    /** The second search finds landmarks that the ratio test could not tell apart in the large window. */
    private Optional<Localization> solve(LocalMap map, Matches matches, Features features, Pose predicted) {
        return map.locate(matches, features, Optional.of(predicted), solver, minInliers * 2 / 3)
                .flatMap(rough ->
                        map.locateNear(rough.cameraFromWindow(), features, refineRadius, matcher, solver, minInliers));
    }

    private static Optional<Localization> better(Optional<Localization> a, Optional<Localization> b) {
        return inliers(b) > inliers(a) ? b : a;
    }

    private static int inliers(Optional<Localization> pose) {
        return pose.isPresent() ? pose.get().inliers().size() : 0;
    }
}

package dev.loupe.toolkit.tracking;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.math.Pose;
import dev.loupe.api.pose.PoseSolver;
import java.util.Optional;

/**
 * Poses a view against a local map: near the prediction first, then ever more widely.
 *
 * @param radius of the first search, in pixels
 * @param refineRadius of the search round a measured pose
 */
public record MapPoseEstimator(Matcher matcher, PoseSolver solver, double radius, double refineRadius, int minInliers) {
    private static final double WIDER = 4;
    /** A fix with so many times the fewest inliers is trusted; a weaker one may rest on a wrong prediction. */
    private static final int TRUSTED = 4;

    public Optional<LocalMap.Localization> locate(LocalMap map, Features features, Pose predicted) {
        Optional<LocalMap.Localization> best = nearPrediction(map, features, predicted, radius);
        if (!isTrusted(best)) {
            best = better(best, nearPrediction(map, features, predicted, WIDER * radius));
        }
        if (!isTrusted(best)) {
            best = better(best, solve(map, map.searchEverywhere(features, matcher), features, predicted));
        }
        return best;
    }

    private Optional<LocalMap.Localization> nearPrediction(
            LocalMap map, Features features, Pose predicted, double pixels) {
        return solve(map, map.search(predicted, features, pixels, matcher), features, predicted);
    }

    /** The second search finds landmarks that the ratio test could not tell apart in the large window. */
    private Optional<LocalMap.Localization> solve(LocalMap map, Matches matches, Features features, Pose predicted) {
        return map.locate(matches, features, Optional.of(predicted), solver, minInliers * 2 / 3)
                .map(LocalMap.Localization::cameraFromWindow)
                .flatMap(rough -> map.locateNear(rough, features, refineRadius, matcher, solver, minInliers));
    }

    private boolean isTrusted(Optional<LocalMap.Localization> fix) {
        return support(fix) >= TRUSTED * minInliers;
    }

    private static Optional<LocalMap.Localization> better(
            Optional<LocalMap.Localization> a, Optional<LocalMap.Localization> b) {
        return support(b) > support(a) ? b : a;
    }

    private static int support(Optional<LocalMap.Localization> fix) {
        return fix.map(found -> found.inliers().size()).orElse(0);
    }
}

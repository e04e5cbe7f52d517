package dev.loupe.tardif;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.mapping.EpipolarSegment;
import dev.loupe.toolkit.tracking.FrameFeatures;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Section IV-B of the paper: two passes along epipolar lines, first the previous pair's and then this pair's. */
final class GuidedMatching {
    /** Nothing is sought nearer than this many baselines. */
    private static final double MIN_RANGE_IN_BASELINES = 1.1;

    /** The previous geometry has failed when it yields less than this share of what it did before. */
    private static final double MIN_MATCH_SHARE = 0.6;

    private final Matcher matcher;
    private final TardifOptions options;
    private final double pixelAngle;
    private @Nullable Pairing previous;

    GuidedMatching(Matcher matcher, CameraModel camera, TardifOptions options) {
        pixelAngle = camera.pixelAngle();
        this.matcher = matcher;
        this.options = options;
    }

    Optional<Pairing> pair(Features earlier, FrameFeatures later) {
        Pairing guide = previous;
        Optional<Pairing> pairing = guide == null
                ? Optional.empty()
                : guided(earlier, later, guide.laterFromEarlier(), options.motionAsHypothesis());
        if (guide == null || pairing.isEmpty() || !wasWellGuided(pairing.get(), guide)) {
            Optional<Pairing> unguided = unguided(earlier, later);
            pairing = support(unguided) > support(pairing) ? unguided : pairing;
        }

        previous = pairing.orElse(null);
        return pairing;
    }

    /** A turn near the band's edge has hidden many true matches, and on repeating walls the rest can mislead. */
    private boolean wasWellGuided(Pairing found, Pairing guide) {
        Rotation expected = guide.laterFromEarlier().rotation();
        double surprise =
                found.laterFromEarlier().rotation().times(expected.inverse()).angle();
        return surprise < options.wideBand() / 2 * pixelAngle
                && found.matches().size() >= MIN_MATCH_SHARE * guide.matches().size();
    }

    private static int support(Optional<Pairing> pairing) {
        return pairing.map(found -> found.matches().size()).orElse(0);
    }

    /** A {@code trusted} guide is also RANSAC's first hypothesis. */
    private Optional<Pairing> guided(Features earlier, FrameFeatures later, Pose guide, boolean trusted) {
        return pass(earlier, later, options.strictMatcher(), guide, options.wideBand(), trusted)
                .flatMap(rough -> pass(earlier, later, matcher, rough.laterFromEarlier(), options.narrowBand(), true));
    }

    private Optional<Pairing> pass(
            Features earlier, FrameFeatures later, Matcher scorer, Pose guide, double pixels, boolean trusted) {
        // A solver that found a pure rotation leaves no lines, only a place for each feature.
        Gate gate = guide.translation().norm() > 0
                ? new EpipolarSegment(MIN_RANGE_IN_BASELINES, Math.PI, pixels).gate(earlier, guide)
                : new EpipolarSegment(MIN_RANGE_IN_BASELINES, 0, pixels)
                        .gate(earlier, new Pose(guide.rotation(), new Vec3(0, 0, 1)));
        Matches matches = scorer.matchImages(earlier, later.features(), gate);
        PoseProblem problem = PoseProblem.ofBearings(matches, earlier, later.features());
        Pairing all = new Pairing(later.index(), earlier, later.features(), matches, guide);
        return options.relativeSolver()
                .solve(trusted ? problem.withPrior(guide) : problem)
                .withInliers(options.minMatches())
                .map(found -> all.refined(found.cameraFromReference(), found::isInlier));
    }

    /** Unguided matches give only a new guide for the two passes. */
    private Optional<Pairing> unguided(Features earlier, FrameFeatures later) {
        Features queries = largest(earlier);
        Features candidates = largest(later.features());
        Matches matches = options.unguidedMatcher().matchImages(queries, candidates, Gate.none());
        return options.unguidedSolver()
                .solve(PoseProblem.ofBearings(matches, queries, candidates))
                .withInliers(options.minMatches() / 2)
                .flatMap(found -> guided(earlier, later, found.cameraFromReference(), true));
    }

    /** Comparing all with all is slow, and large features bear a change of viewpoint best. */
    private Features largest(Features all) {
        Keypoints points = all.keypoints();
        return all.select(IntStream.range(0, all.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -Math.max(points.diameter(i), points.scale(i))))
                .limit(options.unguidedFeatures())
                .mapToInt(Integer::intValue)
                .toArray());
    }
}

package dev.loupe.tracking;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.geometry.Triangulation;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Starts a map from two views, as soon as tracked features show enough parallax. */
final class Initialiser {
    private static final double MAX_ERROR = 2;
    /** The share of the required parallax at which a point is still worth keeping. */
    private static final double KEPT_PARALLAX = 0.25;

    /** A new map's two keyframes. */
    record Start(int first, int second, int landmarks) {}

    private final MapStarter.Settings settings;
    private @Nullable FeatureTracks tracks;
    private int mostFeatures;
    private int mostMatches;

    Initialiser(MapStarter.Settings settings) {
        this.settings = settings;
    }

    void reset() {
        tracks = null;
    }

    /** Follows the features into this view and, if allowed and they suffice, adds a map to the store. */
    Optional<Start> offer(View view, boolean mayStart, MapStore store) {
        mostFeatures = Math.max(mostFeatures, view.features().size());
        FeatureTracks current = tracks;
        Matches matches =
                current == null ? Matches.NONE : current.follow(view.features(), settings.matcher(), settings.radius());
        mostMatches = Math.max(mostMatches, matches.size());
        if (current == null || matches.size() < settings.landmarks()) {
            tracks = new FeatureTracks(view);
            return Optional.empty();
        }
        Features first = current.first().features();
        if (!mayStart || !showsParallax(matches, first, view.features())) {
            return Optional.empty();
        }
        return settings.solver()
                .solve(PoseProblem.ofBearings(matches, first, view.features()))
                .withInliers(Math.max(settings.landmarks(), matches.size() / 3))
                .flatMap(found -> start(
                        current.first(), view, found.cameraFromReference(), matches.filter(found::isInlier), store));
    }

    /** Whether enough matches move in a way that no turn of the camera explains. */
    private boolean showsParallax(Matches matches, Features first, Features second) {
        List<Vec3> before = IntStream.range(0, matches.size())
                .mapToObj(m -> first.bearing(matches.query(m)))
                .toList();
        List<Vec3> after = IntStream.range(0, matches.size())
                .mapToObj(m -> second.bearing(matches.candidate(m)))
                .toList();
        Rotation turn = Rotation.fit(before, after);
        double[] left = IntStream.range(0, matches.size())
                .mapToDouble(m -> turn.apply(before.get(m)).distanceTo(after.get(m)))
                .toArray();
        return Quantiles.median(left) >= KEPT_PARALLAX * settings.parallax();
    }

    private Optional<Start> start(View first, View second, Pose secondFromFirst, Matches inliers, MapStore store) {
        double parallax = settings.parallax();
        IntFunction<Optional<Vec3>> point =
                m -> triangulate(first, second, secondFromFirst, inliers, m, KEPT_PARALLAX * parallax);
        long wide = IntStream.range(0, inliers.size())
                .filter(m -> triangulate(first, second, secondFromFirst, inliers, m, parallax)
                        .isPresent())
                .count();
        if (wide < settings.landmarks() || !showsParallax(inliers, first.features(), second.features())) {
            return Optional.empty();
        }
        int firstId = store.startMap(first.frame(), first.features());
        Pose firstFromSecond = secondFromFirst.inverse();
        int secondId = store.addKeyframe(second.frame(), second.features(), firstId, firstFromSecond);
        Matches kept = inliers.filter(m -> point.apply(m).isPresent());
        for (int m = 0; m < inliers.size(); m++) {
            Optional<Vec3> inSecond = point.apply(m);
            if (inSecond.isPresent()) {
                store.observe(
                        store.addLandmark(firstId, inliers.query(m), firstFromSecond.apply(inSecond.get())),
                        secondId,
                        inliers.candidate(m));
            }
        }
        reset();
        return Optional.of(new Start(firstId, secondId, kept.size()));
    }

    private static Optional<Vec3> triangulate(
            View first, View second, Pose secondFromFirst, Matches matches, int m, double minParallax) {
        return Triangulation.checked(
                secondFromFirst,
                first.features(),
                matches.query(m),
                second.features(),
                matches.candidate(m),
                minParallax,
                MAX_ERROR);
    }

    String whyNoMap() {
        int needed = settings.landmarks();
        if (mostFeatures < needed) {
            return "the frames have too little texture: " + mostFeatures + " features at most, and a map needs "
                    + needed;
        }
        if (mostMatches < needed) {
            return "no two frames have enough in common: " + mostMatches + " matches at most, and a map needs "
                    + needed;
        }
        return "there was too little parallax: the camera must move, not only stand or turn";
    }
}

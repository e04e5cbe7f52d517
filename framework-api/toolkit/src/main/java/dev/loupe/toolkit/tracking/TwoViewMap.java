package dev.loupe.toolkit.tracking;

import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.track.Initializer;
import dev.loupe.toolkit.Triangulation;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Follows features from a first view, and starts a map from two views once the initialiser allows it. */
final class TwoViewMap {
    private static final double MAX_ERROR_SIGMAS = 2;
    /** The share of the required parallax at which a point is still worth keeping. */
    private static final double MIN_PARALLAX_SHARE = 0.25;

    /** A new map's two keyframes. */
    record Start(int first, int second, int landmarks) {}

    private final MapInitializer.Settings settings;
    private final Initializer initializer;
    private @Nullable FeatureTracks tracks;
    private int mostFeatures;
    private int mostMatches;

    TwoViewMap(MapInitializer.Settings settings, Initializer initializer) {
        this.initializer = initializer;
        this.settings = settings;
    }

    void reset() {
        tracks = null;
    }

    /** Follows the features into this view and, if allowed and they suffice, adds a map to the store. */
    Optional<Start> offer(FrameFeatures view, boolean mayStart, MapStore store) {
        mostFeatures = Math.max(mostFeatures, view.features().size());
        FeatureTracks current = tracks;
        Matches matches =
                current == null ? Matches.NONE : current.follow(view.features(), settings.matcher(), settings.radius());
        mostMatches = Math.max(mostMatches, matches.size());
        if (current == null || matches.size() < settings.landmarks()) {
            tracks = new FeatureTracks(view);
            return Optional.empty();
        }
        if (!mayStart) {
            return Optional.empty();
        }
        Initializer.Outcome outcome = initializer.initialize(new Initializer.Views(
                PoseProblem.ofBearings(matches, current.first().features(), view.features()),
                List.of(),
                settings.solver(),
                settings.parallax(),
                settings.landmarks(),
                Math.max(settings.landmarks(), matches.size() / 3),
                false));
        if (!(outcome instanceof Initializer.Start found)) {
            return Optional.empty();
        }
        return Optional.of(
                start(current.first(), view, found.laterFromFirst(), matches.filter(found.inliers()::get), store));
    }

    private Start start(
            FrameFeatures first, FrameFeatures second, Pose secondFromFirst, Matches inliers, MapStore store) {
        int firstId = store.startMap(first.frame(), first.features());
        Pose firstFromSecond = secondFromFirst.inverse();
        int secondId = store.addKeyframe(second.frame(), second.features(), firstId, firstFromSecond);
        int landmarks = 0;
        for (int m = 0; m < inliers.size(); m++) {
            Optional<Vec3> inSecond = Triangulation.checked(
                    secondFromFirst,
                    first.features(),
                    inliers.query(m),
                    second.features(),
                    inliers.candidate(m),
                    MIN_PARALLAX_SHARE * settings.parallax(),
                    MAX_ERROR_SIGMAS);
            if (inSecond.isPresent()) {
                int landmark = store.addLandmark(firstId, inliers.query(m), firstFromSecond.apply(inSecond.get()));
                store.observe(landmark, secondId, inliers.candidate(m));
                landmarks++;
            }
        }
        reset();
        return new Start(firstId, secondId, landmarks);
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

package dev.loupe.song;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapView;
import dev.loupe.api.map.Window;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.toolkit.tracking.LocalMap;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Finds the stable points in a frame: round their predicted places first, and again once the pose is adjusted. */
record PoseModule(Matcher matcher, PoseSolver solver, SongOptions options) {
    /** A pose with less than this share of the last frame's inliers may rest on a wrong prediction. */
    private static final double TRUSTED_SHARE = 0.25;

    Optional<LocalMap.Localization> locate(LocalMap stable, Features features, Pose predicted, int lastInliers) {
        int needed =
                Math.max(options.minInliers(), (int) Math.min(options.stablePoints(), TRUSTED_SHARE * lastInliers));
        Matches matches = stable.search(predicted, features, options.searchRadius(), matcher);
        Optional<Pose> prior = options.motionAsHypothesis() ? Optional.of(predicted) : Optional.empty();
        return stable.locate(matches, features, prior, solver, needed);
    }

    /** The frame's reference is the first keyframe of the local map. */
    void searchAgain(LocalMap stable, CachedFrame frame) {
        BitSet seen = new BitSet();
        IntStream.range(0, frame.features().size())
                .map(frame::landmarkAt)
                .filter(landmark -> landmark != MapView.NONE)
                .forEach(seen::set);
        Window window = stable.window();
        Features features = frame.features();
        Pose cameraFromWindow = frame.pose().keyframeFromCamera().inverse();
        Matches found = stable.search(
                i -> !seen.get(window.landmark(i)), cameraFromWindow, features, options.refindRadius(), matcher);
        IntFunction<Vec3> inCamera = m -> cameraFromWindow.apply(window.point(found.query(m)));
        frame.observe(
                window, found.filter(m -> features.error(found.candidate(m), inCamera.apply(m)) <= options.maxError()));
    }
}

package dev.loupe.song;

import dev.loupe.api.feature.Gate;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Similarity;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.slam.FramePose;
import dev.loupe.toolkit.Ransac;
import dev.loupe.toolkit.Triangulation;
import dev.loupe.toolkit.tracking.FrameFeatures;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Picks up after guided matching fails: a new pair of keyframes by the five-point algorithm, at the old scale. */
record Recovery(MapStore store, SongOptions options, long seed) {
    /** Points with less parallax have no range worth comparing. */
    private static final double MIN_SCALE_PARALLAX_RADIANS = Math.toRadians(1);

    private static final int MIN_SCALE_POINTS = 10;

    /** The view as a keyframe; {@code last}, the latest frame with a pose, becomes one too. */
    Optional<CachedFrame> recover(CachedFrame last, FrameFeatures view) {
        Matches matches = options.wideMatcher().matchImages(last.features(), view.features(), Gate.none());
        PoseProblem problem = PoseProblem.ofBearings(matches, last.features(), view.features());
        if (!(options.relativeSolver().solve(problem) instanceof PoseEstimate.Found found)
                || found.inlierCount() < 2 * options.minInliers()) {
            return Optional.empty();
        }
        Matches inliers = matches.filter(found::isInlier);
        Pose lastFromView = found.cameraFromReference().inverse();
        return baseline(last, view, inliers, lastFromView)
                .map(length -> addKeyframes(last, view, inliers, lastFromView.scaled(length)));
    }

    /** The baseline's length in the old map's unit, from the stable points among the matches. */
    private Optional<Double> baseline(CachedFrame last, FrameFeatures view, Matches matches, Pose lastFromView) {
        Similarity keyframeFromWorld =
                store.worldFromKeyframe(last.pose().keyframe()).inverse();
        List<Double> ratios = new ArrayList<>();
        for (int m = 0; m < matches.size(); m++) {
            int landmark = last.landmarkAt(matches.query(m));
            if (landmark != MapView.NONE) {
                double known = keyframeFromWorld
                        .apply(store.pointInWorld(landmark))
                        .distanceTo(last.pose().keyframeFromCamera().translation());
                triangulate(last, view, matches, m, lastFromView, MIN_SCALE_PARALLAX_RADIANS)
                        .ifPresent(point -> ratios.add(known / point.norm()));
            }
        }
        return new ScaleRatio(ratios)
                .consensus(seed)
                .filter(consensus -> consensus.inliers().cardinality() >= Math.max(MIN_SCALE_POINTS, ratios.size() / 2))
                .map(Ransac.Consensus::model);
    }

    private CachedFrame addKeyframes(CachedFrame last, FrameFeatures view, Matches matches, Pose lastFromView) {
        int parent = last.promote();
        CachedFrame frame =
                new CachedFrame(view, new FramePose(view.index(), parent, lastFromView, matches.size()), store);
        frame.promote();
        for (int m = 0; m < matches.size(); m++) {
            int feature = matches.query(m);
            if (last.landmarkAt(feature) == MapView.NONE) {
                triangulate(last, view, matches, m, lastFromView, Math.toRadians(options.minParallax()))
                        .ifPresent(point -> store.addLandmark(parent, feature, point));
            }
            frame.observe(last.landmarkAt(feature), matches.candidate(m));
        }
        return frame;
    }

    private Optional<Vec3> triangulate(
            CachedFrame last, FrameFeatures view, Matches matches, int m, Pose lastFromView, double minParallax) {
        int i = matches.query(m);
        int j = matches.candidate(m);
        return Triangulation.checked(
                lastFromView, view.features(), j, last.features(), i, minParallax, options.maxError());
    }
}

package dev.loupe.song;

import dev.loupe.api.feature.Matcher;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.pose.PoseSolver;

/** The options of {@link SongTracker}, with the paper's symbols. */
record SongOptions(
        @Option(value = "lsh", doc = "Matches whole images, to start a map and to recover.")
        Matcher wideMatcher,

        @Option(value = "five-point", doc = "Poses the second view, to start a map and to recover.")
        @Needs(Capability.POSE_FROM_BEARINGS)
        PoseSolver relativeSolver,

        @Option(
                value = "15",
                min = 1,
                max = 500,
                doc = "r_s: the search radius round a stable point's predicted pixel.")
        double searchRadius,

        @Option(
                value = "100",
                min = 20,
                max = 10_000,
                doc = "N_s: the stable points of a new map, and below which a keyframe is due.")
        int stablePoints,

        @Option(
                value = "3",
                min = 1,
                max = 100,
                doc = "The number of recent keyframes whose points count as stable; 1 is nearest to the paper.")
        int stableKeyframes,

        @Option(
                value = "true",
                doc =
                        "Give the predicted pose to RANSAC as its first hypothesis. In the paper it only guides the matching.")
        boolean motionAsHypothesis,

        @Option(value = "20", min = 6, max = 10_000, doc = "The fewest inliers of a pose.")
        int minInliers,

        @Option(
                value = "100",
                min = 1,
                max = 2000,
                doc = "r_e: half the length in pixels of the epipolar line that is searched.")
        double epipolarRadius,

        @Option(value = "3", min = 0.5, max = 50, doc = "p: the epipolar band's width, in pixels at a feature's scale.")
        double bandWidth,

        @Option(
                value = "3",
                min = 0.5,
                max = 50,
                doc = "r_b: the radius in pixels in which each frame between must show a new point.")
        double validationRadius,

        @Option(value = "0.25", min = 0, max = 30, doc = "The least parallax of a new point, in degrees.")
        double minParallax,

        @Option(
                value = "3",
                min = 2,
                max = 30,
                doc = "L: the frames through which a point must be tracked before a keyframe collects it.")
        int trackLength,

        @Option(value = "10", min = 3, max = 100, doc = "N: the frames of the local bundle adjustment.")
        int cachedFrames,

        @Option(value = "2", min = 1, max = 100, doc = "The most steps of the local bundle adjustment, at each frame.")
        int steps,

        @Option(
                value = "10",
                min = 0.5,
                max = 100,
                doc = "r_f: the radius in pixels in which lost points are sought again.")
        double refindRadius,

        @Option(
                value = "2",
                min = 0.2,
                max = 50,
                doc = "The largest error of an observation, in pixels at a feature's scale.")
        double maxError,

        @Option(
                value = "0.06",
                min = 0,
                max = 10,
                doc = "Make a keyframe after moving this share of the scene's median range.")
        double keyframeBaseline,

        @Option(value = "5", min = 0, max = 180, doc = "The turn in degrees after which a keyframe is made.")
        double keyframeTurn,

        @Option(
                value = "10",
                min = 0,
                max = 100_000,
                doc = "For how many lost frames to try recovery alone, before a new map may start.")
        int patience) {
    SongOptions {
        if (trackLength >= cachedFrames) {
            throw new IllegalArgumentException(
                    "trackLength must be less than cachedFrames, or no track could be validated");
        }
    }
}

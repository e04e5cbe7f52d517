package dev.loupe.tardif;

import dev.loupe.api.feature.Matcher;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.pose.PoseSolver;

record TardifOptions(
        @Option(
                value = "{\"type\": \"mutual\", \"maxDistance\": 0.195}",
                doc = "Matches in the first pass, under a strict score.")
        Matcher strictMatcher,

        @Option(
                value = "{\"type\": \"five-point\", \"preemptive\": true, \"maxSamples\": 40, \"threshold\": 2.5}",
                doc = "Finds the epipolar geometry of guided matches.")
        @Needs(Capability.POSE_FROM_BEARINGS)
        PoseSolver relativeSolver,

        @Option(
                value = "{\"type\": \"ratio\", \"maxDistance\": 0.276, \"ratio\": 0.8}",
                doc = "Matches when no epipolar geometry guides.")
        Matcher unguidedMatcher,

        @Option(
                value = "{\"type\": \"five-point\", \"maxSamples\": 3000, \"threshold\": 2.5}",
                doc = "Finds the epipolar geometry of unguided matches.")
        @Needs(Capability.POSE_FROM_BEARINGS)
        PoseSolver unguidedSolver,

        @Option(
                value = "3000",
                min = 50,
                max = 1_000_000,
                doc = "How many of a frame's largest features are matched unguided.")
        int unguidedFeatures,

        @Option(
                value = "20",
                min = 0.5,
                max = 500,
                doc = "The first pass's distance from the previous pair's epipolar lines, in pixels.")
        double wideBand,

        @Option(
                value = "2",
                min = 0.2,
                max = 100,
                doc = "The second pass's distance from the new epipolar lines, in pixels.")
        double narrowBand,

        @Option(
                value = "true",
                doc =
                        "Give the previous pair's motion to the first pass's RANSAC as a hypothesis. In the paper it only guides the matching.")
        boolean motionAsHypothesis,

        @Option(
                value = "20",
                min = 0,
                max = 1000,
                doc = "A frame is no keyframe while nearly all matches moved less than this, in pixels.")
        double keyframeMotion,

        @Option(value = "0.95", min = 0.05, max = 1, doc = "The share of matches that is nearly all.")
        double keyframeShare,

        @Option(
                value = "5",
                min = 0.1,
                max = 60,
                doc = "The least angle, in degrees, between the rays that triangulate a landmark.")
        double minAngle,

        @Option(
                value = "25",
                min = 0,
                max = 100_000,
                doc = "From how many keyframes back a track is triangulated; 0 sets no limit, as in the paper.")
        int reach,

        @Option(
                value = "3",
                min = 0.2,
                max = 50,
                doc = "The error, in pixels at a feature's scale, beyond which a landmark is rejected.")
        double maxError,

        @Option(
                value = "300",
                min = 0,
                max = 10_000,
                doc = "With fewer landmarks in view, the widest tracks under minAngle make up this number.")
        int minLandmarks,

        @Option(value = "30", min = 8, max = 10_000, doc = "The fewest matches of an epipolar geometry.")
        int minMatches,

        @Option(value = "8", min = 3, max = 10_000, doc = "The fewest 3D points that agree on a position.")
        int minInliers,

        @Option(
                value = "5",
                min = 0,
                max = 100_000,
                doc = "For how many lost frames to try the old map alone, before a new one may start.")
        int patience) {
    TardifOptions {
        if (reach == 1) {
            throw new IllegalArgumentException("reach must be 0 or at least 2, since a point needs two keyframes");
        }
    }
}

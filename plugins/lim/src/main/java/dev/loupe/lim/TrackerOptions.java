package dev.loupe.lim;

import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.pose.PoseSolver;

record TrackerOptions(
        @Option(value = "five-point", doc = "Poses the second view of a new map.") @Needs(Capability.POSE_FROM_BEARINGS)
        PoseSolver initialSolver,

        @Option(
                value = "60",
                min = 4,
                max = 1000,
                doc = "The search window's width in pixels, round a feature's predicted place.")
        double window,

        @Option(
                value = "4",
                min = 0.5,
                max = 50,
                doc = "The radius in pixels of the second search, round the measured pose's projections.")
        double refineRadius,

        @Option(value = "8", min = 1, max = 200, doc = "How many nearby keyframes' landmarks are searched for.")
        int localKeyframes,

        @Option(value = "20", min = 6, max = 10_000, doc = "The fewest inliers of a pose.")
        int minInliers,

        @Option(value = "100", min = 20, max = 10_000, doc = "The fewest landmarks of a new map.")
        int initialLandmarks,

        @Option(
                value = "1",
                min = 0.05,
                max = 30,
                doc = "The parallax in degrees that a new map's initial landmarks must have.")
        double initialParallax,

        @Option(
                value = "0.6",
                min = 0,
                max = 1,
                doc = "Make a keyframe when the inliers fall below this share of the most since the last.")
        double keyframeShare,

        @Option(
                value = "0.06",
                min = 0,
                max = 10,
                doc = "Make a keyframe after moving this share of the scene's median range.")
        double keyframeBaseline,

        @Option(value = "5", min = 0, max = 180, doc = "The turn in degrees after which a keyframe is made.")
        double keyframeTurn,

        @Option(
                value = "8",
                min = 0,
                max = 100_000,
                doc = "For how many lost frames to search the old map alone, before a new one may start.")
        int patience) {}

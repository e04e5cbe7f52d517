package dev.loupe.flow;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.toolkit.mapping.WideBaselineFeatures;

record FlowOptions(
        @Option(value = "five-point", doc = "Finds a map's first translation.") @Needs(Capability.POSE_FROM_BEARINGS)
        PoseSolver initialSolver,

        @Option(
                value = "500",
                min = 50,
                max = 20_000,
                doc = "The most corners that are followed; their spacing comes from it and the image's size.")
        int tracks,

        @Option(value = "9", min = 7, max = 51, doc = "The side of the optical flow's window, in pixels.")
        int flowWindow,

        @Option(
                value = "1.5",
                min = 0.2,
                max = 50,
                doc = "The error in pixels beyond which a track ends; it grows with the frame's own noise.")
        double maxError,

        @Option(value = "15", min = 6, max = 10_000, doc = "The fewest inliers of a pose.")
        int minInliers,

        @Option(
                value = "1",
                min = 0.05,
                max = 30,
                doc =
                        "The parallax in degrees that a sixth of the tracks need before translation is measured; less through a long lens.")
        double initialParallax,

        @Option(
                value = "0.7",
                min = 0,
                max = 1,
                doc = "Make a keyframe when the inliers fall below this share of the most since the last.")
        double keyframeShare,

        @Option(
                value = "0.12",
                min = 0,
                max = 10,
                doc =
                        "Make a keyframe after moving this share of the scene's median range; closer ones let the scale shrink.")
        double keyframeBaseline,

        @Option(value = "5", min = 0, max = 180, doc = "Make a keyframe after a turn of this angle, in degrees.")
        double keyframeTurn,

        @Option(
                value = "20",
                min = 0,
                max = 10_000,
                doc =
                        "How many keyframes may repeat old views before the old keyframes are reused instead; 0 never reuses.")
        int reuseAfter,

        @Option(value = "8", min = 1, max = 200, doc = "How many nearby keyframes' landmarks are sought again.")
        int localKeyframes,

        @Option(
                value = "12",
                min = 0,
                max = 300,
                doc = "For how many lost frames to search the old map, before a new one starts.")
        int patience,

        @Option(value = WideBaselineFeatures.DETECTOR, doc = "Finds the features of wide-baseline matching.")
        Detector wideDetector,

        @Option(value = WideBaselineFeatures.DESCRIPTOR, doc = "Describes them.")
        Descriptor wideDescriptor,

        @Option(value = WideBaselineFeatures.MATCHER, doc = "Matches them.")
        Matcher wideMatcher,

        @Option(
                value = "{\"type\": \"five-point\", \"maxSamples\": 1500}",
                doc = "Finds the epipolar geometry of those matches.")
        @Needs(Capability.POSE_FROM_BEARINGS)
        PoseSolver wideSolver,

        @Option(value = "true", doc = "Follow a zoom or a switch of lens.")
        boolean followZoom,

        @Option(value = "true", doc = "Track footage that has almost no texture by its local contrast.")
        boolean localContrast) {}

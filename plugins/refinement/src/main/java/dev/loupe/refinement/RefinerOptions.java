package dev.loupe.refinement;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Matcher;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Shared;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.LoopDetector;
import dev.loupe.toolkit.mapping.WideBaselineFeatures;

/** The options of {@link GlobalRefiner}. */
record RefinerOptions(
        @Shared
        @Option(value = "p3p", doc = "Poses a keyframe against another place's landmarks.")
        @Needs(Capability.POSE_FROM_POINTS)
        PoseSolver solver,

        @Option(
                value = "30",
                min = 15,
                max = 10_000,
                doc = "The fewest landmarks that must be found again, for a link or a lost frame.")
        int minInliers,

        @Option(
                value = "2",
                min = 0,
                max = 100,
                doc = "With how many keyframes that see the same things each is matched again.")
        int partners,

        @Option(
                value = "8",
                min = 1,
                max = 1000,
                doc =
                        "The most steps of the last adjustment of a whole map, tripled under a rolling shutter; those before it take half as many. One that moves the map far is repeated.")
        int steps,

        @Option(
                value = "2.5",
                min = 0.2,
                max = 50,
                doc = "The error, in pixels at a feature's scale, beyond which an observation is removed.")
        double maxError,

        @Option(
                value = "true",
                doc =
                        "Also find a rolling shutter's readout time and the radial distortion that is left, and adjust with them.")
        boolean correctCamera,

        @Option(
                value = WideBaselineFeatures.DETECTOR,
                doc = "Finds the features by which keyframes are matched where the pipeline's own fail.")
        Detector wideDetector,

        @Option(value = WideBaselineFeatures.DESCRIPTOR, doc = "Describes them.")
        Descriptor wideDescriptor,

        @Option(value = WideBaselineFeatures.MATCHER, doc = "Matches them.")
        Matcher wideMatcher,

        @Option(
                value = "{\"type\": \"five-point\", \"threshold\": 3}",
                doc = "Finds the epipolar geometry of their matches.")
        @Needs(Capability.POSE_FROM_BEARINGS)
        PoseSolver wideSolver,

        @Option(
                value = "{\"type\": \"vocabulary-tree\", \"trainingSize\": 30000, \"levels\": 4, \"candidates\": 1}",
                doc = "Recognises places by them.")
        LoopDetector wideLoopDetector) {}

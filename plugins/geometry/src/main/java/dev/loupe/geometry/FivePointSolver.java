package dev.loupe.geometry;

import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.toolkit.Ransac;
import jakarta.inject.Inject;

@Part(
        name = "five-point",
        doc = "Five pairs of bearings in RANSAC, then Levenberg-Marquardt; the baseline has length 1.",
        offers = Capability.POSE_FROM_BEARINGS)
final class FivePointSolver implements PoseSolver {
    record Options(
            @Option(
                    value = "1.5",
                    min = 0.1,
                    max = 50,
                    doc = "The largest epipolar error of an inlier, in pixels at its scale.")
            double threshold,

            @Option(value = "500", min = 1, max = 100_000, doc = "The most random samples.")
            int maxSamples,

            @Option(
                    value = "false",
                    doc = "Draw all the samples, and drop the worse models after each block of matches.")
            boolean preemptive) {}

    private final Ransac ransac;

    @Inject
    FivePointSolver(Options options, RunContext context) {
        ransac = options.preemptive()
                ? Ransac.preemptive(options.threshold(), options.maxSamples(), context.seed())
                : new Ransac(options.threshold(), 100, options.maxSamples(), context.seed());
    }

    @Override
    public PoseEstimate solve(PoseProblem problem) {
        return new RelativePose(problem, false).solve(ransac);
    }
}

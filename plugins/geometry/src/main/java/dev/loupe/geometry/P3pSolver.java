package dev.loupe.geometry;

import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.toolkit.MinimalSolvers;
import dev.loupe.toolkit.Ransac;
import jakarta.inject.Inject;

@Part(name = "p3p", doc = "Three points in RANSAC, then Levenberg-Marquardt.", offers = Capability.POSE_FROM_POINTS)
final class P3pSolver implements PoseSolver {
    record Options(
            @Option(value = "2.5", min = 0.1, max = 50, doc = "The largest error of an inlier, in pixels at its scale.")
            double threshold,

            @Option(value = "300", min = 1, max = 100_000, doc = "The most random samples.")
            int maxSamples) {}

    private final Ransac ransac;

    @Inject
    P3pSolver(Options options, RunContext context) {
        ransac = new Ransac(options.threshold(), 15, options.maxSamples(), context.seed());
    }

    @Override
    public PoseEstimate solve(PoseProblem problem) {
        return new AbsolutePose(problem, 3, 6, MinimalSolvers::p3p).solve(ransac);
    }
}

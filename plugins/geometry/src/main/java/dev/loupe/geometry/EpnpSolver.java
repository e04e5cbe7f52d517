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

@Part(name = "epnp", doc = "EPnP in RANSAC, then Levenberg-Marquardt.", offers = Capability.POSE_FROM_POINTS)
final class EpnpSolver implements PoseSolver {
    record Options(
            @Option(value = "2.5", min = 0.1, max = 50, doc = "The largest error of an inlier, in pixels at its scale.")
            double threshold,

            @Option(value = "300", min = 1, max = 100_000, doc = "The most random samples.")
            int maxSamples,

            @Option(value = "5", min = 4, max = 12, doc = "The points in a sample.")
            int sampleSize) {}

    private final Ransac ransac;
    private final int sampleSize;

    @Inject
    EpnpSolver(Options options, RunContext context) {
        ransac = new Ransac(options.threshold(), 15, options.maxSamples(), context.seed());
        sampleSize = options.sampleSize();
    }

    @Override
    public PoseEstimate solve(PoseProblem problem) {
        return new AbsolutePose(problem, sampleSize, 6, Epnp::solve).solve(ransac);
    }
}

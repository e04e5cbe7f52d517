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

/** Algorithm 3 of the Rittums thesis: RANSAC for the essential matrix that is fast when most matches are right. */
@Part(
        name = "essential",
        doc = "Five-point RANSAC on spread samples with an early exit; a pure rotation that explains as much wins.",
        offers = Capability.POSE_FROM_BEARINGS)
final class EssentialSolver implements PoseSolver {
    private static final int MIN_SAMPLES = 8;
    /** A rotation's error has two dimensions and the epipolar one has one, so equal support needs more slack. */
    private static final double ROTATION_SLACK = 1.2;

    record Options(
            @Option(value = "1.5", min = 0.1, max = 50, doc = "The largest error of an inlier, in pixels at its scale.")
            double threshold,

            @Option(value = "200", min = 1, max = 100_000, doc = "The most random samples.")
            int maxSamples,

            @Option(
                    value = "0.92",
                    min = 0.1,
                    max = 1,
                    doc = "A rotation with this share of the relative pose's support ties with it, and wins.")
            double tie) {}

    private final Options options;
    private final long seed;

    @Inject
    EssentialSolver(Options options, RunContext context) {
        this.options = options;
        this.seed = context.seed();
    }

    @Override
    public PoseEstimate solve(PoseProblem problem) {
        PoseEstimate moved = new RelativePose(problem, true)
                .solve(new Ransac(options.threshold(), MIN_SAMPLES, options.maxSamples(), seed));
        // A turn matters only if it has nearly all the inliers, so few samples find it.
        PoseEstimate turned = new PureRotation(problem)
                .solve(new Ransac(ROTATION_SLACK * options.threshold(), MIN_SAMPLES, 30, seed));
        int support = moved.withInliers(0).map(PoseEstimate.Found::inlierCount).orElse(0);
        return turned.withInliers((int) Math.ceil(options.tie() * support)).isPresent() ? turned : moved;
    }
}

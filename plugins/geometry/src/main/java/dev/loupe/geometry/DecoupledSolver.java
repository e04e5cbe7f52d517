package dev.loupe.geometry;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.toolkit.Ransac;
import jakarta.inject.Inject;

/** The pose estimation of Tardif, Pavlidis and Daniilidis: a wrong 3D point cannot turn the camera. */
@Part(
        name = "decoupled",
        doc =
                "Rotation from five-point preemptive RANSAC over all matches, then position from two-point preemptive RANSAC over 3D points.",
        offers = Capability.POSE_FROM_POINTS)
final class DecoupledSolver implements PoseSolver {
    record Options(
            @Option(
                    value = "1.5",
                    min = 0.1,
                    max = 50,
                    doc = "The largest epipolar error of an inlier, in pixels at its scale.")
            double epipolarThreshold,

            @Option(value = "2.5", min = 0.1, max = 50, doc = "The largest error of a 3D point that is an inlier.")
            double threshold,

            @Option(value = "60", min = 1, max = 100_000, doc = "The random samples for the rotation.")
            int rotationSamples,

            @Option(value = "200", min = 1, max = 100_000, doc = "The random samples for the position.")
            int positionSamples) {}

    private final Ransac forRotation;
    private final Ransac forPosition;

    @Inject
    DecoupledSolver(Options options, RunContext context) {
        forRotation = Ransac.preemptive(options.epipolarThreshold(), options.rotationSamples(), context.seed());
        forPosition = Ransac.preemptive(options.threshold(), options.positionSamples(), context.seed());
    }

    @Override
    public PoseEstimate solve(PoseProblem problem) {
        PoseEstimate relative = new RelativePose(asBearings(problem), false).solve(forRotation);
        return relative instanceof PoseEstimate.Found found
                ? new CameraPosition(problem, found.cameraFromReference().rotation()).solve(forPosition)
                : relative;
    }

    /** A point that the reference camera did not see still has a direction from there. */
    private static PoseProblem asBearings(PoseProblem problem) {
        PoseProblem bearings = new PoseProblem(problem.size());
        for (int i = 0; i < problem.size(); i++) {
            Vec3 seen = problem.referenceBearing(i);
            Vec3 direction = seen.isFinite() ? seen : problem.point(i).unit();
            bearings.addBearing(problem.bearing(i), problem.sigma(i), direction);
        }
        problem.prior().ifPresent(bearings::withPrior);
        return bearings;
    }
}

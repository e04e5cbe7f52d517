package dev.loupe.flow;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.toolkit.RayError;
import dev.loupe.toolkit.Triangulation;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Puts a {@link TrackTable} to the pose solver and the pose refiner.
 *
 * @param maxError of an inlier, in pixels
 */
record TrackPoseEstimator(PoseSolver solver, PoseRefiner refiner, double maxError) {
    /** The solver's pose from rows that all have landmarks, if at least {@code minInliers} of them agree. */
    Optional<Pose> solve(TrackTable mapped, Pose prior, int minInliers) {
        PoseProblem problem = new PoseProblem(mapped.size()).withPrior(prior);
        for (int row = 0; row < mapped.size(); row++) {
            Vec3 ray = mapped.ray(row);
            problem.add(mapped.bearing(row), mapped.sigma[row], ray.times(1 / mapped.inverseRange[row]), ray);
        }
        return solver.solve(problem).withInliers(minInliers).map(PoseEstimate.Found::cameraFromReference);
    }

    /** The refined pose with its inliers, whose filtered ranges include what this frame shows. */
    Estimate refine(Pose start, TrackTable rows) {
        PoseProblem problem = rows.toProblem();
        PoseEstimate.Found found = refiner.refine(problem, start, maxError);
        return filterRanges(found.cameraFromReference(), rows, problem, found::isInlier);
    }

    /** A given pose with all the rows as its inliers, and their ranges filtered likewise. */
    static Estimate filterRanges(Pose cameraFromKeyframe, TrackTable rows) {
        return filterRanges(cameraFromKeyframe, rows, rows.toProblem(), row -> true);
    }

    private static Estimate filterRanges(Pose pose, TrackTable rows, PoseProblem problem, IntPredicate isInlier) {
        TrackTable inliers = new TrackTable(rows.size());
        RayError error = new RayError();
        for (int row = 0; row < rows.size(); row++) {
            if (isInlier.test(row)) {
                error.linearise(pose, problem, row);
                inliers.filteredInverseRange[inliers.add(rows, row)] = error.likelyInverseRange();
            }
        }
        return new Estimate(pose, inliers);
    }

    /** The inverse range at which a row's ray meets its bearing; not finite if they do not meet. */
    static double triangulate(Pose cameraFromKeyframe, TrackTable rows, int row) {
        Vec3 point = Triangulation.twoView(cameraFromKeyframe.inverse(), rows.bearing(row), rows.ray(row));
        return 1 / point.norm();
    }
}

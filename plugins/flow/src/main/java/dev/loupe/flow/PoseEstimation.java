package dev.loupe.flow;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.toolkit.RayError;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A frame's pose from observations of the reference keyframe's tracks: the pose solver, then the pose refiner. */
record PoseEstimation(Parts parts) {
    /** So many landmarks are enough for a start that the refiner can finish. */
    private static final int SOLVER_POINTS = 40;

    /** The solver's pose from a spread of the observations that have landmarks, if enough of them agree. */
    Optional<Pose> solve(List<Observation> observations, Pose prior) {
        List<Observation> mapped =
                observations.stream().filter(seen -> seen.track().mapped).toList();
        int count = Math.min(mapped.size(), SOLVER_POINTS);
        return solveAll(
                        IntStream.range(0, count)
                                .mapToObj(n -> mapped.get(n * mapped.size() / count))
                                .toList(),
                        prior)
                .withInliers(Math.max(parts.options().minInliers() * 2 / 3, count / 4))
                .map(PoseEstimate.Found::cameraFromReference);
    }

    PoseEstimate solveAll(List<Observation> mapped, Pose prior) {
        PoseProblem problem = new PoseProblem(mapped.size()).withPrior(prior);
        mapped.forEach(seen -> problem.add(
                seen.bearing(),
                seen.track().sigma,
                seen.track().origin.times(1 / seen.track().inverseRange),
                seen.track().origin));
        return parts.solver().solve(problem);
    }

    /** The same estimate from some observations, starting at its pose. */
    Estimate refine(Estimate start, List<Observation> observations) {
        PoseEstimate.Found found = parts.poseRefiner()
                .refine(
                        rays(observations),
                        start.cameraFromKeyframe(),
                        parts.options().maxError());
        return start.with(
                found.cameraFromReference(),
                found.inliers().stream().mapToObj(observations::get).toList());
    }

    static PoseProblem rays(List<Observation> observations) {
        return rays(observations, i -> observations.get(i).bearing(), 1);
    }

    /** With other bearings, and every sigma times a factor. */
    static PoseProblem rays(List<Observation> observations, IntFunction<Vec3> bearing, double sigmaFactor) {
        PoseProblem problem = new PoseProblem(observations.size());
        for (int i = 0; i < observations.size(); i++) {
            Track track = observations.get(i).track();
            problem.addRay(
                    bearing.apply(i), sigmaFactor * track.sigma, track.origin, track.inverseRange, track.uncertainty);
        }
        return problem;
    }

    /** Makes an estimate's observations the tracks' last. */
    static void adopt(Estimate estimate) {
        PoseProblem problem = rays(estimate.inliers());
        RayError error = new RayError();
        for (int i = 0; i < problem.size(); i++) {
            Observation seen = estimate.inliers().get(i);
            error.linearise(estimate.cameraFromKeyframe(), problem, i);
            seen.track().likelyInverseRange = error.likelyInverseRange();
            seen.track().last = seen;
        }
    }
}

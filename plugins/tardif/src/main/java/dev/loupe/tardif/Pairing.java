package dev.loupe.tardif;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.FramePose;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * A frame's matches to an earlier view, all of which fit one epipolar geometry.
 *
 * @param laterFromEarlier with a baseline of length 1
 */
record Pairing(int frame, Features earlier, Features later, Matches matches, Pose laterFromEarlier) {
    private static final double SHARP_TURN = Math.toRadians(8);

    /** The pixels within which a {@code share} of the matches moved. */
    double motion(double share) {
        return Quantiles.of(matches.size(), this::pixelsMoved, share);
    }

    private double pixelsMoved(int match) {
        int feature = matches.candidate(match);
        return later.error(feature, earlier.bearing(matches.query(match)))
                * later.keypoints().scale(feature);
    }

    /**
     * The matches that may carry the scale. One that crosses a rig's cameras has their gap in its baseline, always in
     * one direction, so the scale would drift. In a sharp turn each camera swings as far, and too few stay in one.
     */
    Matches forStructure(CameraModel camera) {
        return camera instanceof Rig rig && laterFromEarlier.rotation().angle() < SHARP_TURN
                ? matches.filter(m -> rig.memberAt(earlier.keypoints().y(matches.query(m)))
                        == rig.memberAt(later.keypoints().y(matches.candidate(m))))
                : matches;
    }

    /** The frame's pose on the earlier view's keyframe, from its bearings, and its points where they are finite. */
    Optional<FramePose> locate(int keyframe, IntFunction<Vec3> pointOfEarlier, PoseSolver solver, int minInliers) {
        PoseProblem problem = new PoseProblem(matches.size()).withPrior(laterFromEarlier);
        for (int m = 0; m < matches.size(); m++) {
            int i = matches.query(m);
            int j = matches.candidate(m);
            problem.add(later.bearing(j), later.sigma(j), pointOfEarlier.apply(i), earlier.bearing(i));
        }
        return solver.solve(problem)
                .withInliers(minInliers)
                .map(found -> new FramePose(
                        frame, keyframe, found.cameraFromReference().inverse(), found.inlierCount()));
    }

    /** With the matches that fit a better estimate of the motion. */
    Pairing refined(Pose motion, IntPredicate isInlier) {
        return new Pairing(frame, earlier, later, matches.filter(isInlier), motion);
    }
}

package dev.loupe.tardif;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Matches;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.pose.PoseEstimate;
import dev.loupe.api.pose.PoseProblem;
import dev.loupe.api.pose.PoseSolver;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A frame's matches to an earlier view, all of which fit one epipolar geometry.
 *
 * @param laterFromEarlier with a baseline of length 1
 */
record Pairing(int frame, Features earlier, Features later, Matches matches, Pose laterFromEarlier) {
    private static final double SHARP_TURN = Math.toRadians(8);

    /** The pixels within which a {@code share} of the matches moved. */
    double motion(double share) {
        return Quantiles.of(
                IntStream.range(0, matches.size())
                        .mapToDouble(m -> {
                            int feature = matches.candidate(m);
                            return later.error(feature, earlier.bearing(matches.query(m)))
                                    * later.keypoints().scale(feature);
                        })
                        .toArray(),
                share);
    }

    /**
     * The matches that may carry the scale. One that crosses a rig's cameras has their gap in its baseline, always in one
     * direction, and would make the scale drift. In a sharp turn each camera swings as far, and too few stay in one.
     */
    Matches forStructure(CameraModel camera) {
        return camera instanceof Rig rig && laterFromEarlier.rotation().angle() < SHARP_TURN
                ? matches.filter(m -> rig.memberAt(earlier.keypoints().y(matches.query(m)))
                        == rig.memberAt(later.keypoints().y(matches.candidate(m))))
                : matches;
    }

    /** The later camera against the earlier one's bearings, and against its points where they are finite. */
    Optional<PoseEstimate.Found> locate(IntFunction<Vec3> pointOfEarlier, PoseSolver solver, int minInliers) {
        PoseProblem problem = new PoseProblem(matches.size()).withPrior(laterFromEarlier);
        for (int m = 0; m < matches.size(); m++) {
            int feature = matches.candidate(m);
            problem.add(
                    later.bearing(feature),
                    later.sigma(feature),
                    pointOfEarlier.apply(matches.query(m)),
                    earlier.bearing(matches.query(m)));
        }
        return solver.solve(problem).withInliers(minInliers);
    }
}
